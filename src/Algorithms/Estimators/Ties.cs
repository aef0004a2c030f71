namespace TopK.Algorithms.Estimators;

/// <summary>Items with equal records get scores that differ by a solver's rounding, in a way that follows their index. So close scores count as tied.</summary>
internal static class Ties
{
    public const double UsualWidth = 1e-8;

    private const double ShareOfLargestScore = 1e-7, SolverRounding = 1e-11;

    /// <summary>A large ridge shrinks all scores alike, and their rounding with them, so the width shrinks too.</summary>
    public static double Width(double[] scores, double ridge, int revision)
    {
        if (revision < Revisions.Third)
        {
            return UsualWidth;
        }

        var (min, max) = Vectors.Extremes(scores);
        return Math.Clamp(ShareOfLargestScore * Math.Max(-min, max), SolverRounding / Math.Max(1, ridge), UsualWidth);
    }
}
