using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>A measured value with its 95 % interval.</summary>
internal sealed record Measure(Location At, double Value, Interval Interval);
