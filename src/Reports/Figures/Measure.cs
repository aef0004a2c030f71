using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>A measured value with its 95 % interval.</summary>
internal sealed class Measure(Location at, double value, Interval interval)
{
    public Location At => at;

    public double Value => value;

    public Interval Interval => interval;
}
