using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>One row of the summary.</summary>
internal sealed class SeriesSummary(Series series)
{
    public Series Series => series;

    /// <summary>The trials that gave a result: the denominator of accuracy and exact recovery.</summary>
    public long Trials => Accuracy.Count;

    public long Failed { get; private set; }

    public long NoMle { get; private set; }

    public long Missing => series.Wanted.Count - Trials - Failed;

    public long Successes { get; private set; }

    public Mean Accuracy { get; } = new();

    public Mean Exact { get; } = new();

    public Interval ExactInterval => Trials > 0 ? Interval.Wilson(Successes, Trials) : new(double.NaN, double.NaN);

    public Mean Linf { get; } = new();

    public Mean L2 { get; } = new();

    public Mean Edges { get; } = new();

    public Mean Gap { get; } = new();

    public Mean GapBefore { get; } = new();

    public Mean MaxDegree { get; } = new();

    public Mean MaxDegreeBefore { get; } = new();

    public Mean Rounds { get; } = new();

    public Mean CertifiedRatio { get; } = new();

    public void Add(in TrialRow row)
    {
        Failed += row.Status == TrialStatus.Failed ? 1 : 0;
        NoMle += row.Status == TrialStatus.NoMle ? 1 : 0;
        Successes += row.Exact == 1 ? 1 : 0;
        Accuracy.Add(row.Accuracy);
        Exact.Add(row.Exact);
        Linf.Add(row.Linf);
        L2.Add(row.L2);
        Edges.Add(row.Edges);
        Gap.Add(row.Gap);
        GapBefore.Add(row.GapBefore);
        MaxDegree.Add(row.MaxDegree);
        MaxDegreeBefore.Add(row.MaxDegreeBefore);
        Rounds.Add(row.Rounds);
        CertifiedRatio.Add(row.CertifiedRatio);
    }
}
