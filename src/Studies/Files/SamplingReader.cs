using TopK.Studies.Sampling;

namespace TopK.Studies.Files;

/// <summary>Reads how many trials a study wants: a count, a precision, or a search.</summary>
internal static class SamplingReader
{
    private const decimal DefaultTarget = 0.9m, DefaultPrecision = 0.05m;

    public static void Read(Fields fields, StudyData study)
    {
        if (fields["search"] is not { } search)
        {
            study.Trials = ReadTrials(fields.Required("trials"));
            var targets = fields["target"] is { } given ? ValueList.Read(given, FileKeys.RecoveryTarget, new(), mostValues: 10) : [DefaultTarget];
            study.Targets.AddRange(targets.Select(Decimals.Text));
        }
        else if ((fields["trials"] ?? fields["target"]) is { } extra)
        {
            throw extra.Error("A search chooses its own trials and has its own target: leave out 'trials' and 'target' here.");
        }
        else
        {
            study.Search = ReadSearch(search.Fields("'search'", FileKeys.Search.Names()));
        }
    }

    private static TrialsData ReadTrials(InputValue input)
    {
        if (input is not Map)
        {
            var count = (int)input.Number(FileKeys.TrialCount);
            return new() { Min = count, Max = count, HalfWidth = "0" };
        }

        var fields = input.Fields("'trials'", FileKeys.Trials.Names());
        var min = fields.Required("min").Number(FileKeys.TrialCount with { Key = "min" });
        return new()
        {
            Min = (int)min,
            Max = (int)fields.Required("max").Number(FileKeys.TrialCount with { Key = "max", Min = min }),
            HalfWidth = fields.Required("half-width").Number(FileKeys.HalfWidth).Text(),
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
            Target = (fields["target"]?.Number(FileKeys.RecoveryTarget) ?? DefaultTarget).Text(),
            Precision = (fields["precision"]?.Number(FileKeys.Precision) ?? DefaultPrecision).Text(),
        };
        search.MaxTrials = (int?)fields["max-trials"]?.Number(FileKeys.SearchTrials)
            ?? (int)Math.Min(SearchRule.UsualLimit(search), Limits.TrialsPerCell);
        return search;
    }
}
