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
internal readonly record struct PairedCell(Cell Cell, string Estimator, string Versus, Difference Accuracy, Difference Exact, Difference Linf, Difference L2)
{
    /// <param name="cells">Those in which these two estimators meet.</param>
    public IEnumerable<PairedDifference> Differences(int cells, int revision = StudyRevision.Latest)
    {
        (string, Difference, double?)[] metrics = [("accuracy", Accuracy, 1.0 / Cell.K), ("exact", Exact, 1), ("linf", Linf, null), ("l2", L2, null)];
        foreach (var (name, difference, step) in metrics)
        {
            Interval Among(int comparisons) => revision == StudyRevision.First
                ? difference.FirstRevisionsIntervalAmong(comparisons, isRate: name == "exact")
                : difference.IntervalAmong(comparisons, step);
            if (difference.Mean.Count > 0)
            {
                yield return new(Cell, Estimator, Versus, name, difference.Mean, Among(1), Among(cells));
            }
        }
    }
}
