using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>One estimator less another, on the same trials of one cell.</summary>
/// <param name="Simultaneous">Holds for all cells of this pair and metric at once, by Bonferroni's bound.</param>
internal sealed record PairedDifference(Series Series, string Versus, string Metric, Mean Difference, Interval Interval, Interval Simultaneous);

/// <summary>Collects the differences between the estimators of each trial.</summary>
internal sealed class PairedDifferences
{
    private readonly Dictionary<(SeriesSummary Later, SeriesSummary Earlier), Pair> pairs = [];
    private readonly List<(SeriesSummary Row, TrialRow Result)> trial = [];

    /// <summary>The results of one trial must come one after another.</summary>
    public void Add(SeriesSummary row, in TrialRow result)
    {
        if (trial is [var (_, first), ..] && (first.Replicate != result.Replicate || first.Series.Cell != result.Series.Cell))
        {
            trial.Clear();
        }

        if (result.Status == TrialStatus.Failed)
        {
            return;
        }

        foreach (var (earlier, other) in trial)
        {
            var pair = pairs.TryGetValue((row, earlier), out var known) ? known : pairs[(row, earlier)] = new();
            pair.Accuracy.Add(result.Accuracy - other.Accuracy);
            pair.Exact.Add(result.Exact - other.Exact);
            pair.Recoveries.Add(result.Exact == 1, other.Exact == 1);
            pair.Linf.Add(result.Linf - other.Linf);
            pair.L2.Add(result.L2 - other.L2);
        }

        trial.Add((row, result));
    }

    public List<PairedDifference> Results()
    {
        var cells = pairs.Keys.CountBy(key => (key.Later.Series.Estimator, key.Earlier.Series.Estimator)).ToDictionary();
        var results =
            from entry in pairs.OrderBy(entry => entry.Key.Later.Series.Cell, Cell.Order)
            let series = entry.Key.Later.Series
            let versus = entry.Key.Earlier.Series.Estimator
            from metric in entry.Value.Metrics
            where metric.Mean.Count > 0
            let simultaneous = entry.Value.Interval(metric.Mean, cells[(series.Estimator, versus)])
            select new PairedDifference(series, versus, metric.Name, metric.Mean, entry.Value.Interval(metric.Mean, 1), simultaneous);
        return [.. results];
    }

    private sealed class Pair
    {
        public Mean Accuracy { get; } = new();

        public Mean Exact { get; } = new();

        public Mean Linf { get; } = new();

        public Mean L2 { get; } = new();

        public JointCounts Recoveries { get; } = new();

        public (string Name, Mean Mean)[] Metrics => [("accuracy", Accuracy), ("exact", Exact), ("linf", Linf), ("l2", L2)];

        public Interval Interval(Mean metric, int comparisons) => metric == Exact
            ? Recoveries.Difference(Quantiles.Normal(comparisons))
            : metric.IntervalAmong(comparisons);
    }
}
