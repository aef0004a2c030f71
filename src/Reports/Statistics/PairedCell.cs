namespace TopK.Reports.Statistics;

/// <summary>One estimator less another, on the same trials of one cell.</summary>
/// <param name="Simultaneous">Holds for all cells of this pair and metric at once, by Bonferroni's bound.</param>
internal sealed record PairedDifference(
    Cell Cell, string Estimator, string Versus, string Metric, MeanResult Difference, Interval Interval, Interval Simultaneous)
{
    public bool IsClear => Simultaneous.Low > 0 || Simultaneous.High < 0;

    public PairedDifference Reversed() => new(
        Cell, Versus, Estimator, Metric, Difference with { Value = -Difference.Value },
        new(-Interval.High, -Interval.Low), new(-Simultaneous.High, -Simultaneous.Low));
}

/// <summary>A pair's differences in little room. Their intervals have to wait until the study's cells are counted.</summary>
internal readonly record struct PairedCell(
    Cell Cell, string Estimator, string Versus, MeanResult Accuracy, MeanResult Exact, MeanResult Linf, MeanResult L2, (int Ahead, int Behind) Disagreements)
{
    /// <param name="cells">Those in which these two estimators meet.</param>
    public IEnumerable<PairedDifference> Differences(int cells)
    {
        (string Name, MeanResult Mean)[] metrics = [("accuracy", Accuracy), ("exact", Exact), ("linf", Linf), ("l2", L2)];
        foreach (var (name, mean) in metrics)
        {
            if (mean.Count > 0)
            {
                yield return name == "exact"
                    ? new(Cell, Estimator, Versus, name, mean, OfRates(comparisons: 1), OfRates(cells))
                    : new(Cell, Estimator, Versus, name, mean, mean.IntervalAmong(comparisons: 1), mean.IntervalAmong(cells));
            }
        }
    }

    /// <summary>Bonett and Price's interval for the difference of the rates, which keeps a width where the two never disagree.</summary>
    private Interval OfRates(int comparisons)
    {
        var total = Exact.Count + 2L;
        double ahead = (Disagreements.Ahead + 1.0) / total, behind = (Disagreements.Behind + 1.0) / total;
        return Interval.Around(ahead - behind, Quantiles.Normal(comparisons) * Math.Sqrt((ahead + behind - (ahead - behind) * (ahead - behind)) / total));
    }
}
