using System.Globalization;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomScores(ICustomRandomScores own, string place, bool isRandom) : IScoreProfile
{
    private const double Rounding = 1e-9;

    // Scores may have been computed in 32 bits.
    private const double SingleRounding = 2.5e-7;

    // Their exponentials must be finite.
    private const double WidestRange = 600;

    public bool IsRandom => isRandom;

    public double[] Scores(int n, int k, double delta, RandomStream random)
    {
        var given = CustomModelException.CheckNumbers(own.Scores(n, k, delta, new StreamRandom(random)), n, place);
        if (Mistake(given, k, delta) is { } mistake)
        {
            throw new CustomModelException($"{place} returned scores that {mistake.ToString(CultureInfo.InvariantCulture)}.");
        }

        return Array.ConvertAll(given, score => score - given[k]);
    }

    private static FormattableString? Mistake(double[] scores, int k, double delta)
    {
        for (var item = 1; item < scores.Length; item++)
        {
            if (scores[item] > scores[item - 1] + Rounding)
            {
                return $"rise from item {item - 1} to item {item}; they must never rise";
            }
        }

        if (Math.Abs(scores[k - 1] - scores[k] - delta) > Math.Max(Rounding, SingleRounding * Math.Max(Math.Abs(scores[k - 1]), Math.Abs(scores[k]))))
        {
            return $"fall by {scores[k - 1] - scores[k]:G9} after the first k = {k}, and delta is {delta}";
        }

        if (scores[0] - scores[^1] > WidestRange)
        {
            return $"span more than {WidestRange}";
        }

        return null;
    }
}
