namespace TopK.Reports.Statistics;

/// <summary>The cells of a plain grid along L, p or Δ, for one estimator, with the correlation of each two neighbours.</summary>
internal sealed class GridLine
{
    private readonly NumberKey over;
    private readonly List<SeriesSummary> rows;
    private readonly List<JointCounts> withPrevious;

    private GridLine(NumberKey over, List<SeriesSummary> rows)
    {
        (this.over, this.rows) = (over, rows);
        withPrevious = [new(), .. rows.Zip(rows.Skip(1), (before, row) => row.CountJointlyWith(before))];
    }

    /// <summary>Call before the trials are added. Δ = 0 has no logarithm, and is left out.</summary>
    public static List<GridLine> Of(IReadOnlyList<SeriesSummary> rows) =>
    [
        .. from over in GridKeys.Searchable
           from line in rows.Where(row => row.Series.Cell[over].Number > 0).GroupBy(row => (row.Series.Cell.With(over, 0), row.Series.Estimator))
           where line.Count() > 1
           select new GridLine(over, [.. line]),
    ];

    public Threshold Threshold(double target)
    {
        if (rows.Exists(row => row.Failed + row.Missing > 0))
        {
            return new(over, target, rows.Exists(row => row.Failed > 0) ? ThresholdStatus.FailedTrials : ThresholdStatus.Incomplete, null, rows);
        }

        var probes = new List<Probe>();
        foreach (var (row, joint) in rows.Zip(withPrevious))
        {
            var probe = new Probe(row.Series.Cell, Math.Log((double)row.Series.Cell[over].Number), row.Successes, row.Trials);
            probes.Add(probes is not [.., var before] ? probe : probe with
            {
                Covariance = joint.Correlation * Math.Sqrt(before.Variance * probe.Variance / before.Trials / probe.Trials) * joint.Total,
            });
        }

        var crossing = Interpolation.Find(probes, target);
        if (crossing is null)
        {
            var succeedsThroughout = Interpolation.Rising(probes)[0] >= target;
            return new(over, target, succeedsThroughout ? ThresholdStatus.BelowRange : ThresholdStatus.AboveRange, null, rows);
        }

        return new(over, target, double.IsFinite(crossing.Error) ? ThresholdStatus.Ok : ThresholdStatus.Imprecise, crossing, rows);
    }
}
