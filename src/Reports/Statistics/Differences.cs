using System.Runtime.CompilerServices;

namespace TopK.Reports.Statistics;

/// <summary>Sums one estimator's values less another's.</summary>
internal struct Differences
{
    private Moments mean;
    private int ahead;
    private int behind;

    public readonly Difference Result => new(mean.Result, ahead, behind);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double difference)
    {
        mean.Add(difference);
        ahead += difference > 0 ? 1 : 0;
        behind += difference < 0 ? 1 : 0;
    }
}

/// <param name="Ahead">The trials in which the difference is positive.</param>
internal readonly record struct Difference(MeanResult Mean, int Ahead, int Behind)
{
    /// <param name="step">Of a share, the least amount by which it can change. Null for any other value.</param>
    public Interval IntervalAmong(int comparisons, double? step) =>
        step is { } least ? Mean.IntervalAmong(comparisons, least).Within(-1, 1) : Mean.IntervalAmong(comparisons, StepBetweenTies());

    /// <summary>What paired.csv has under revision 1: Student's, which has no width where all differences agree, or for a rate Bonett and Price's.</summary>
    public Interval FirstRevisionsIntervalAmong(int comparisons, bool isRate)
    {
        if (!isRate)
        {
            return Mean.IntervalAmong(comparisons);
        }

        var total = Mean.Count + 2L;
        double ahead = (Ahead + 1.0) / total, behind = (Behind + 1.0) / total;
        return Interval.Around(ahead - behind, Quantiles.Normal(comparisons) * Math.Sqrt((ahead + behind - (ahead - behind) * (ahead - behind)) / total));
    }

    /// <summary>Where two estimators mostly tie, their few differences act as steps: their root mean square.</summary>
    private double StepBetweenTies()
    {
        var untied = Ahead + Behind;
        var squares = Mean.Count * (Mean.Value * Mean.Value + (Mean.Count - 1) * Mean.StandardError * Mean.StandardError);
        return untied == 0 || untied == Mean.Count ? 0 : Math.Sqrt(squares / untied);
    }
}
