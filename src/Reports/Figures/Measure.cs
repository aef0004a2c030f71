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

    /// <summary>Of a mean. It is 0 where all trials agree, perhaps by chance.</summary>
    public double StandardError { get; init; }

    /// <summary>The standard error, or where there is none, that which the interval implies.</summary>
    public double Error
    {
        get
        {
            if (StandardError > 0)
            {
                return StandardError;
            }

            // A rate of 0 or 1 has all of its interval on one side.
            var isOneSided = Math.Min(value - interval.Low, interval.High - value) < 1e-9 * interval.HalfWidth;
            return (isOneSided ? 2 : 1) * interval.HalfWidth / Quantiles.Normal(comparisons: 1);
        }
    }

    /// <summary>Only where a slope is to be fitted.</summary>
    public LogNoise? Noise { get; init; }

    public Measure MovedTo(Location place) => new(place, value, interval, shortfall) { StandardError = StandardError, Noise = Noise };

    public Measure With(LogNoise? noise) => new(at, value, interval, shortfall) { StandardError = StandardError, Noise = noise };

    public Mark MarkAt(double x, double y) => new(x, y, interval.Low, interval.High) { Shortfall = shortfall };
}
