namespace TopK.Reports.Statistics;

/// <summary>The value of one key at which exact recovery reaches a target, for one estimator and one setting of the other keys.</summary>
/// <param name="Rows">The cells along that key, in rising order.</param>
public sealed record Threshold(NumberKey Over, double Target, ThresholdStatus Status, Crossing? Crossing, IReadOnlyList<SeriesSummary> Rows)
{
    public Cell Cell => Rows[0].Series.Cell;

    public string Estimator => Rows[0].Series.Estimator;

    /// <summary>Whether it is a score gap, and so no count of comparisons.</summary>
    public bool IsOfGap => Over == GridKeys.Delta;

    public string StatusName => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(Status.ToString());

    public double Value => Math.Exp(Crossing?.X ?? double.NaN);

    public double Low => Bounded(Crossing?.Interval.Low);

    public double High => Bounded(Crossing?.Interval.High);

    public long Trials => Rows.Sum(row => row.Trials);

    /// <summary>The paper's n²pL at the threshold.</summary>
    public double Comparisons => Crossing is null ? double.NaN : (double)Cell.N * Cell.N * At(GridKeys.P) * At(GridKeys.L);

    /// <summary>L times the mean number of edges that the estimator was given, at the threshold.</summary>
    public double ObservedComparisons => Crossing is null ? double.NaN : At(GridKeys.L) * MeanEdges();

    internal Location Locate() => Rows[0].Locate().Without(key => key == Over);

    public string TextOf(GridKey key) => key == Over ? "" : Cell[key].Text;

    /// <summary>
    /// How far each fold of the replicates moved the log of the threshold. Thresholds that share graphs move
    /// together fold by fold, which is how a fit over several allows for their correlation.
    /// </summary>
    public double[] FoldShifts()
    {
        var shifts = new double[SeriesSummary.Folds];
        foreach (var (cell, shift) in Crossing?.Sensitivity ?? [])
        {
            var row = Rows.First(row => row.Series.Cell == cell);
            for (var fold = 0; fold < shifts.Length; fold++)
            {
                shifts[fold] += shift * row.SurplusIn(fold);
            }
        }

        return shifts;
    }

    private static double Bounded(double? x) => x is { } end && double.IsFinite(end) ? Math.Exp(end) : double.NaN;

    private double At(NumberKey key) => key == Over ? Value : (double)Cell[key].Number;

    /// <summary>Edges are linear in p, and do not depend on the other keys that can vary.</summary>
    private double MeanEdges()
    {
        double Weighted(Func<SeriesSummary, double> value) => Rows.Sum(row => row.Trials * value(row)) / Trials;
        double p = Weighted(row => (double)row.Series.Cell.P), edges = Weighted(row => row.Edges.Value);
        if (Over != GridKeys.P)
        {
            return edges;
        }

        var covariance = Weighted(row => ((double)row.Series.Cell.P - p) * row.Edges.Value);
        var variance = Weighted(row => Math.Pow((double)row.Series.Cell.P - p, 2));
        return edges + (Value - p) * covariance / variance;
    }
}
