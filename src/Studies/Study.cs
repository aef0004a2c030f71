using TopK.Studies.Sampling;

namespace TopK.Studies;

/// <summary>A valid study definition, with its grids expanded.</summary>
internal sealed class Study
{
    public Study(StudyData data)
    {
        Data = data;
        Estimators = [.. data.Estimators.Union(data.Grids.SelectMany(grid => grid.Estimators))];
        Rule = data.Search is null ? TrialRule.Of(data.Trials) : SearchRule.Of(data.Search);
        Points = [.. data.Grids
            .SelectMany(grid => grid.Expand([.. data.Estimators]))
            .GroupBy(point => point.Cell, (cell, twins) => new Point(
                cell,
                twins.Min(point => point.LogFactor),
                [.. Estimators.Where(estimator => twins.Any(point => point.Estimators.Contains(estimator)))]))
            .OrderBy(point => point.Cell, Cell.Order)];
    }

    public StudyData Data { get; }

    public string Name => Data.Name;

    public FixedSettings FixedSettings => Data.FixedSettings;

    /// <summary>Every estimator that some cell uses, in the order of the tables.</summary>
    public ImmutableArray<string> Estimators { get; }

    public ISamplingRule Rule { get; }

    /// <summary>The union of the grids, in the order of the tables.</summary>
    public ImmutableArray<Point> Points { get; }

    public IEnumerable<SeriesKey> Questions =>
        Points.SelectMany(point => point.Estimators, (point, estimator) => new SeriesKey(point.Cell, estimator));

    /// <summary>Why results stored under some settings cannot be mixed with those of others, or null if they can.</summary>
    public static string? Conflict(string name, FixedSettings stored, FixedSettings wanted)
    {
        if (stored.Equals(wanted))
        {
            return null;
        }

        var changes = Describe(stored).Zip(Describe(wanted))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"  {pair.First.Key}: {pair.First.Value} in the store, {pair.Second.Value} in the file\n");
        return $"The study '{name}' is stored with other settings, and this change would alter its results:\n{string.Concat(changes)}"
            + "Restore those values, give the study a new name, or discard the stored one with `topk delete`.";
    }

    private static (string Key, string Value)[] Describe(FixedSettings settings) =>
    [
        ("seed", Decimals.Text(settings.Seed)),
        ("graphs", settings.IndependentGraphs ? "independent" : "shared"),
        ("reweight.oracle", settings.Oracle),
        ("reweight.schedule", settings.Schedule),
        ("reweight.target", settings.Target),
        ("reweight.epsilon", settings.Epsilon),
        ("reweight.max-rounds", Decimals.Text(settings.MaxRounds)),
    ];
}
