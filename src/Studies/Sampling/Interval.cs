using MathNet.Numerics.Distributions;

namespace TopK.Studies.Sampling;

/// <summary>A 95 % confidence interval.</summary>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>The normal quantile, rounded so that the platform's logarithm cannot reach a table.</summary>
    public static double Z { get; } = Math.Round(Normal.InvCDF(0, 1, 0.975), 12);

    public double HalfWidth => (High - Low) / 2;

    public static Interval Around(double center, double halfWidth) => new(center - halfWidth, center + halfWidth);

    public Interval Within(double least, double most) => new(Math.Max(Low, least), Math.Min(High, most));

    /// <summary>Wilson's score interval, which stays honest at 0 and at 1.</summary>
    public static Interval Wilson(long successes, long trials)
    {
        var center = (successes + Z * Z / 2) / (trials + Z * Z);
        var halfWidth = Z * Math.Sqrt((double)successes * (trials - successes) / trials + Z * Z / 4) / (trials + Z * Z);
        return new(successes == 0 ? 0 : center - halfWidth, successes == trials ? 1 : center + halfWidth);
    }
}
