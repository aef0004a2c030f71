using TopK.Studies.Sampling;

namespace TopK.Studies.Files;

/// <summary>Reads how many trials a study wants: a count, a precision, or a search.</summary>
internal static class SamplingReader
{
    private const decimal DefaultTarget = 0.9m, DefaultPrecision = 0.05m;
    private const int FewestSearchTrials = 300;

    private static readonly Bounds Count = new("trials", 1, Limits.TrialsPerCell, IsWhole: true);
    private static readonly Bounds Target = new("target", 0.01m, 0.999m);

    public static void Read(Fields fields, StudyData study)
    {
        if (fields["search"] is not { } search)
        {
            study.Trials = ReadTrials(fields.Required("trials"));
            study.Targets.AddRange(
                (fields["target"] is { } targets ? ValueList.Read(targets, Target, new(), mostValues: 10) : [DefaultTarget]).Select(Decimals.Text));
        }
        else if ((fields["trials"] ?? fields["target"]) is { } extra)
        {
            throw extra.Error("A search chooses its own trials and has its own target: leave out 'trials' and 'target' here.");
        }
        else
        {
            study.Search = ReadSearch(search.Fields("'search'", "over", "from", "to", "target", "precision", "max-trials"));
        }
    }

    private static TrialsData ReadTrials(InputValue input)
    {
        if (input is not Map)
        {
            return new() { Min = (int)input.Number(Count), Max = (int)input.Number(Count), HalfWidth = "0" };
        }

        var fields = input.Fields("'trials'", "min", "max", "half-width");
        var min = fields.Required("min").Number(Count with { Key = "min" });
        return new()
        {
            Min = (int)min,
            Max = (int)fields.Required("max").Number(Count with { Key = "max", Min = min }),
            HalfWidth = fields.Required("half-width").Number(new Bounds("half-width", 0, 0.5m, ExcludesMin: true)).Text(),
        };
    }

    private static SearchData ReadSearch(Fields fields)
    {
        var over = fields.Required("over").Choice("key to search over", [.. GridKeys.Searchable.Select(key => key.Name)]);
        var bounds = GridKeys.Searchable.Single(key => key.Name == over).Bounds;

        // A search works on logarithms.
        bounds = bounds with { ExcludesMin = bounds.Min == 0 };
        decimal from = fields.Required("from").Number(bounds), to = fields.Required("to").Number(bounds);
        if (to <= from)
        {
            throw fields.Required("to").Error($"The search's range is empty: 'from' is {from.Text()} and 'to' is {to.Text()}.");
        }

        var search = new SearchData
        {
            Over = over,
            From = from.Text(),
            To = to.Text(),
            Target = (fields["target"]?.Number(Target) ?? DefaultTarget).Text(),
            Precision = (fields["precision"]?.Number(new Bounds("precision", 0.002m, 1)) ?? DefaultPrecision).Text(),
        };
        search.MaxTrials = (int?)fields["max-trials"]?.Number(Count with { Key = "max-trials", Min = FewestSearchTrials })
            ?? (int)Math.Min(SearchRule.UsualLimit(search), Limits.TrialsPerCell);
        return search;
    }
}
