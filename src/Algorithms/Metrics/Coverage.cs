using TopK.Algorithms.Ranking;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Metrics;

/// <summary>How often a fit's 95 % intervals hold the truth, and how wide they are. All are NaN for a fit without standard errors.</summary>
internal static class Coverage
{
    private const double Z = 1.959963984540054;

    /// <summary>The share of items whose Wald interval holds the centred truth.</summary>
    public static double OfWaldIntervals(TrialResult result)
    {
        if (!result.EstimatesTheTruth || result.Uncertainty.Errors is not { } errors)
        {
            return double.NaN;
        }

        var (scores, truth) = (result.Estimate.Scores, result.Trial.Truth.Centred);
        return Enumerable.Range(0, scores.Length).Count(item => Math.Abs(scores[item] - truth[item]) <= Z * errors[item]) / (double)scores.Length;
    }

    public static double MeanWidth(TrialResult result) =>
        result.EstimatesTheTruth && result.Uncertainty.Errors is { } errors ? 2 * Z * errors.Average() : double.NaN;

    /// <summary>1 if all the intervals hold. Items with equal true scores may take each other's ranks, so an interval must hold all of those.</summary>
    public static double OfRanks(TrialResult result)
    {
        if (result.Uncertainty.Ranks is not { } ranges)
        {
            return double.NaN;
        }

        var truth = result.Trial.Truth.Centred;
        var better = 0;
        foreach (var equals in Enumerable.Range(0, truth.Length).GroupBy(item => truth[item]).OrderByDescending(group => group.Key))
        {
            var (best, worst) = (better + 1, better + equals.Count());
            if (equals.Any(item => ranges[item].Low > best || ranges[item].High < worst))
            {
                return 0;
            }

            better = worst;
        }

        return 1;
    }

    public static double MeanWidthOfRanks(TrialResult result) => result.Uncertainty.Ranks?.Average(range => range.High - range.Low) ?? double.NaN;

    /// <summary>How many items are neither surely in the top K nor surely out.</summary>
    public static double Undecided(TrialResult result)
    {
        var k = result.Trial.Model.K;
        return k > 0 && result.Uncertainty.Ranks is { } ranges ? ranges.Count(range => range.InTop(k) == TopVerdict.Undecided) : double.NaN;
    }
}
