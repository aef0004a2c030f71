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

    public Basis Basis => Data.Basis;

    /// <summary>Every estimator that some cell uses, in the order of the tables.</summary>
    public ImmutableArray<string> Estimators { get; }

    public ISamplingRule Rule { get; }

    /// <summary>The union of the grids, in the order of the tables.</summary>
    public ImmutableArray<Point> Points { get; }

    public IEnumerable<SeriesKey> Goals =>
        Points.SelectMany(point => point.Estimators, (point, estimator) => new SeriesKey(point.Cell, estimator));

    /// <summary>Why results stored under one basis cannot be mixed with those of another, or null if they can.</summary>
    public static string? Conflict(string name, Basis stored, Basis wanted)
    {
        if (stored.Equals(wanted))
        {
            return null;
        }

        var changes = Settings(stored).Zip(Settings(wanted))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"  {pair.First.Key}: {pair.First.Value} in the store, {pair.Second.Value} in the file\n");
        return $"The study '{name}' is stored with other settings, and this change would alter its results:\n{string.Concat(changes)}"
            + "Restore those values, give the study a new name, or discard the stored one with `topk delete`.";
    }

    public static (string Key, string Value)[] Settings(Basis basis) =>
    [
        ("seed", Decimals.Text(basis.Seed)),
        ("graphs", basis.IndependentGraphs ? "independent" : "shared"),
        ("reweight.oracle", basis.Oracle),
        ("reweight.schedule", basis.Schedule),
        ("reweight.target", basis.Target),
        ("reweight.epsilon", basis.Epsilon),
        ("reweight.max-rounds", Decimals.Text(basis.MaxRounds)),
    ];
}
