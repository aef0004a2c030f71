using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace TopK.Reports.Statistics;

/// <summary>Multipliers for 95 % intervals that hold for several comparisons at once. They are rounded, so that tables repeat on every platform.</summary>
internal static class Quantiles
{
    // Student's quantile takes a root search.
    private static readonly ConcurrentDictionary<(long, int), double> Known = [];

    public static double Normal(int comparisons) =>
        Known.GetOrAdd((0, comparisons), key => Math.Round(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - 0.025 / key.Item2), 6));

    public static double Student(long freedom, int comparisons = 1) => freedom < 1 ? double.NaN
        : Known.GetOrAdd((Math.Min(freedom, 1_000_000), comparisons), key => Math.Round(UpperQuantile(key.Item1, 0.025 / key.Item2), 6));

    /// <summary>StudentT.InvCDF throws beyond 800, which two trials among a few dozen cells already pass.</summary>
    private static double UpperQuantile(double freedom, double tail) =>
        Math.Exp(Bisection.FindRoot(log => StudentT.CDF(0, 1, freedom, -Math.Exp(log)) - tail, 0, 30, accuracy: 1e-12));
}
