using TopK.Reports.Trials;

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
/// <param name="Metrics">Accuracy, exact recovery, and then the study's measures.</param>
internal readonly record struct PairedCell(Cell Cell, string Estimator, string Versus, Difference[] Metrics)
{
    /// <summary>How many come before the measures.</summary>
    public const int Shares = 2;

    /// <param name="cells">Those in which these two estimators meet.</param>
    public List<PairedDifference> Differences(Measures measures, int cells, int revision = StudyRevision.Latest)
    {
        var differences = new List<PairedDifference>(Metrics.Length);
        for (var index = 0; index < Metrics.Length; index++)
        {
            if (Metrics[index].Mean.Count > 0)
            {
                differences.Add(DifferenceAt(index, measures, cells, revision));
            }
        }

        return differences;
    }

    public PairedDifference DifferenceAt(int index, Measures measures, int cells, int revision = StudyRevision.Latest)
    {
        var difference = Metrics[index];
        var (name, step) = index switch
        {
            0 => (Recording.Accuracy, 1.0 / Cell.K),
            1 => (Recording.Exact, 1),
            _ => (measures.All[index - Shares].Column, measures.All[index - Shares].IsSuccess ? 1 : default(double?)),
        };
        Interval Among(int comparisons) => revision == StudyRevision.First
            ? difference.FirstRevisionsIntervalAmong(comparisons, isRate: index > 0 && step == 1)
            : difference.IntervalAmong(comparisons, step);
        return new(Cell, Estimator, Versus, name, difference.Mean, Among(1), Among(cells));
    }
}
