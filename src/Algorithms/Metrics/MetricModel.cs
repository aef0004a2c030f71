using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Metrics;

/// <summary>All that is said of a metric. The journal, the tables, paired differences and figures follow from it.</summary>
/// <param name="Label">Its mean, as an axis names it.</param>
/// <param name="Measure">NaN where it is not defined. Null for what a result holds apart from its columns: its hits, and its graph's facts.</param>
internal sealed record MetricModel(string Label, Func<TrialResult, double>? Measure = null)
{
    /// <summary>Whether it suits a log axis.</summary>
    public bool IsLog { get; init; }

    /// <summary>Whether it differs from run to run, and so stays out of all that is promised to repeat.</summary>
    public bool IsTiming { get; init; }
}
