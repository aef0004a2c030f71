using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>One row of the summary.</summary>
public sealed class SeriesSummary(Series series)
{
    /// <summary>Replicates fall into folds by their number, so that one fold holds the same graphs in every cell.</summary>
    public const int Folds = 32;

    private readonly (int Successes, int Trials)[] folds = new (int, int)[Folds];
    private readonly List<(SeriesSummary Other, JointCounts Counts)> neighbours = [];
    private (int Replicate, bool IsExact) last = (-1, false);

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

    internal Mean MaxDegreeBefore { get; } = new();

    public Mean Rounds { get; } = new();

    internal Mean CertifiedRatio { get; } = new();

    internal Location Locate() => series.Locate();

    /// <summary>How many more successes a fold has than its share.</summary>
    public double SurplusIn(int fold) => folds[fold].Successes - folds[fold].Trials * Exact.Value;

    /// <summary>Counts this series together with an earlier one of its graph setting, from now on.</summary>
    internal JointCounts CountJointlyWith(SeriesSummary earlier)
    {
        var counts = new JointCounts();
        if (GraphSetting.SharedBy(earlier.Series.Cell) == GraphSetting.SharedBy(series.Cell))
        {
            neighbours.Add((earlier, counts));
        }

        return counts;
    }

    public void Add(in TrialRow row)
    {
        if (row.Status != TrialStatus.Failed)
        {
            last = (row.Replicate, row.Exact == 1);
            folds[row.Replicate % Folds].Trials++;
            folds[row.Replicate % Folds].Successes += last.IsExact ? 1 : 0;
            foreach (var (other, counts) in neighbours)
            {
                if (other.last.Replicate == row.Replicate)
                {
                    counts.Add(other.last.IsExact, last.IsExact);
                }
            }
        }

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
