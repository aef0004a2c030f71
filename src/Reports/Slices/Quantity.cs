using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Slices;

/// <summary>Something that a slice can draw: a mean of the summary, or a threshold.</summary>
/// <param name="Name">Its column in the tables.</param>
internal sealed record Quantity(string Name, Axis Axis)
{
    public static IReadOnlyList<Quantity> All { get; } =
    [
        new("exact", new("probability of exact recovery", Range: (0, 1))) { OfRow = row => (row.Exact.Value, row.ExactInterval), IsPaired = true },
        new("accuracy", new("share of the top K found", Range: (0, 1)))
        {
            OfRow = row => (row.Accuracy.Value, row.Accuracy.Result.IntervalAmong(comparisons: 1, step: 1.0 / row.Series.K).Within(0, 1)),
            IsPaired = true,
        },
        Mean("linf", new("mean ℓ∞ error", IsLog: true), row => row.Linf) with { IsPaired = true },
        Mean("l2", new("mean ℓ2 error", IsLog: true), row => row.L2) with { IsPaired = true },
        new("no_mle", new("share of trials with no MLE", Range: (0, 1)))
        {
            OfRow = row => ((double)row.NoMle / row.Trials, Interval.Wilson(row.NoMle, row.Trials)),
        },
        Mean("edges", new("edges"), row => row.Edges),
        Mean("gap", new("spectral gap λ"), row => row.Gap),
        Mean("gap_before", new("spectral gap before reweighting"), row => row.GapBefore),
        Mean("max_degree", new("largest weighted degree"), row => row.MaxDegree),
        Mean("max_degree_before", new("largest degree before reweighting"), row => row.MaxDegreeBefore),
        Mean("rounds", new("rounds of reweighting"), row => row.Rounds),
        Mean("certified_ratio", new("certified ratio"), row => row.CertifiedRatio),
        new("threshold", new("threshold", IsLog: true)) { OfThreshold = threshold => threshold.Value },
        new("comparisons", new("comparisons n²pL", IsLog: true)) { OfThreshold = threshold => threshold.Comparisons },
        new("observed_comparisons", new("comparisons observed", IsLog: true)) { OfThreshold = threshold => threshold.ObservedComparisons },
    ];

    public Func<SeriesSummary, (double Value, Interval Interval)>? OfRow { get; private init; }

    public Func<Threshold, double>? OfThreshold { get; private init; }

    /// <summary>Whether paired.csv has its differences.</summary>
    public bool IsPaired { get; private init; }

    public bool IsThreshold => OfThreshold is not null;

    public static Quantity Named(string name) => All.Single(quantity => quantity.Name == name);

    private static Quantity Mean(string name, Axis axis, Func<SeriesSummary, Mean> mean) =>
        new(name, axis) { OfRow = row => (mean(row).Value, mean(row).Interval) };
}
