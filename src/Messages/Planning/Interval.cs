using MathNet.Numerics.Distributions;

namespace TopK.Messages.Planning;

/// <summary>A 95 % confidence interval.</summary>
internal readonly record struct Interval(double Low, double High)
{
    private static readonly Lazy<double>[] SmallSampleQuantiles =
        [.. Enumerable.Range(0, 200).Select(freedom => new Lazy<double>(() => Math.Round(StudentT.InvCDF(0, 1, freedom, 0.975), 6)))];

    /// <summary>The normal quantile, rounded so that the platform's logarithm cannot reach a table.</summary>
    public static double Z { get; } = Math.Round(Normal.InvCDF(0, 1, 0.975), 12);

    public double HalfWidth => (High - Low) / 2;

    /// <summary>The 97.5 % point of Student's t. Its root search is slow, so large samples take Fisher's expansion.</summary>
    public static double StudentQuantile(long freedom) => freedom < SmallSampleQuantiles.Length
        ? SmallSampleQuantiles[freedom].Value
        : Z + (Z * Z * Z + Z) / (4.0 * freedom) + ((5 * Z * Z + 16) * Z * Z + 3) * Z / (96.0 * freedom * freedom);

    public static Interval Around(double center, double halfWidth) => new(center - halfWidth, center + halfWidth);

    /// <summary>Wilson's score interval, which stays honest at 0 and at 1.</summary>
    public static Interval Wilson(long successes, long trials)
    {
        var center = (successes + Z * Z / 2) / (trials + Z * Z);
        var halfWidth = Z * Math.Sqrt((double)successes * (trials - successes) / trials + Z * Z / 4) / (trials + Z * Z);
        return new(successes == 0 ? 0 : center - halfWidth, successes == trials ? 1 : center + halfWidth);
    }
}
