using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>A measured value with its 95 % interval.</summary>
internal sealed class Measure(Location at, double value, Interval interval, Shortfall shortfall)
{
    public Location At => at;

    public double Value => value;

    public Interval Interval => interval;

    public Shortfall Shortfall => shortfall;

    public Measure MovedTo(Location place) => new(place, value, interval, shortfall);

    public Mark MarkAt(double x, double y) => new(x, y, interval.Low, interval.High) { Shortfall = shortfall };
}
