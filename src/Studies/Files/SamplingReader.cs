using TopK.Studies.Sampling;

namespace TopK.Studies.Files;

/// <summary>Reads how many trials a study wants: a count, a precision, or a search.</summary>
internal static class SamplingReader
{
    private const decimal DefaultTarget = 0.9m, DefaultPrecision = 0.05m;

    public static StudyDefinition Read(Fields fields, StudyDefinition study)
    {
        if (fields["search"] is not { } search)
        {
            return study with
            {
                Trials = ReadTrials(fields.Required("trials")),
                Targets = fields["target"] is { } given ? [.. ValueList.Read(given, FileKeys.RecoveryTarget, new(), mostValues: 10)] : [DefaultTarget],
            };
        }

        if ((fields["trials"] ?? fields["target"]) is { } extra)
        {
            throw extra.Error("A search chooses its own trials and has its own target: leave out 'trials' and 'target' here.");
        }

        return study with { Search = ReadSearch(search.Fields("'search'", FileKeys.Search.Names())) };
    }

    private static TrialCounts ReadTrials(InputValue input)
    {
        if (input is not Map)
        {
            var count = (int)input.Number(FileKeys.TrialCount);
            return new(count, count, HalfWidth: 0);
        }

        var fields = input.Fields("'trials'", FileKeys.Trials.Names());
        var min = fields.Required("min").Number(FileKeys.TrialCount with { Key = "min" });
        var max = fields.Required("max").Number(FileKeys.TrialCount with { Key = "max", Min = min });
        return new((int)min, (int)max, fields.Required("half-width").Number(FileKeys.HalfWidth));
    }

    private static SearchSettings ReadSearch(Fields fields)
    {
        var name = fields.Required("over").Choice("key to search over", [.. GridKeys.Searchable.Select(key => key.Name)]);
        var over = GridKeys.Searchable.Single(key => key.Name == name);

        // A search works on logarithms.
        var bounds = over.Bounds with { ExcludesMin = over.Bounds.Min == 0 };
        decimal from = fields.Required("from").Number(bounds), to = fields.Required("to").Number(bounds);
        if (to <= from)
        {
            throw fields.Required("to").Error($"The search's range is empty: 'from' is {from.Text()} and 'to' is {to.Text()}.");
        }

        var target = fields["target"]?.Number(FileKeys.RecoveryTarget) ?? DefaultTarget;
        var precision = fields["precision"]?.Number(FileKeys.Precision) ?? DefaultPrecision;
        var search = new SearchSettings(over, from, to, target, precision, MaxTrials: int.MaxValue);
        var usualLimit = (int)Math.Min(SearchRule.UsualLimit(search), Limits.TrialsPerCell);
        return search with { MaxTrials = (int?)fields["max-trials"]?.Number(FileKeys.SearchTrials) ?? usualLimit };
    }
}
