using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

/// <summary>Chooses the values at which a search probes next.</summary>
/// <param name="probes">Those taken so far, by value.</param>
internal sealed class ProbePlacement(SearchRule rule, IReadOnlyDictionary<decimal, Probe> probes)
{
    private const int Digits = 4;

    private double SurveySpacing => (rule.High - rule.Low) / (Search.SurveySteps - 1);

    public List<decimal> Survey() => Spread(rule.Low, rule.High, Search.SurveySteps);

    /// <param name="firstStep">The step of the ladder that the first of them will take.</param>
    public List<decimal> Next(SearchEstimate estimate, int firstStep, int count)
    {
        if (estimate is not { IsInside: true, Crossing: { } crossing })
        {
            return estimate.IsBelowRange ? AtEnd(rule.Low, inwards: 1, count) : AtEnd(rule.High, inwards: -1, count);
        }

        if (estimate.IsAmongSmallWholes)
        {
            return NearbyWholes(crossing, firstStep, count);
        }

        var halfWidth = HalfWidth(estimate.Fit);
        var values = Spread(crossing.X - halfWidth, crossing.X + halfWidth, count);
        var roundToOneNumber = rule.IsWhole && values[0] >= values[^1];
        return roundToOneNumber ? NearbyWholes(crossing, firstStep, count) : values;
    }

    /// <summary>Mostly at the end in question, and once a little inside, so that a threshold right at the end can be settled too.</summary>
    private List<decimal> AtEnd(double end, int inwards, int count) =>
        [.. Enumerable.Repeat(ValueAt(end), count - 1), ValueAt(end + inwards * Math.Min(SurveySpacing / 2, 0.25))];

    /// <summary>Wide pairs measure the slope and narrow ones avoid the response's curvature; this rate balances the two errors.</summary>
    private double HalfWidth(LogisticFit? fit)
    {
        if (fit is null)
        {
            return SurveySpacing / 2;
        }

        var logits = Math.Min(1.5, 1.8 / Math.Pow(fit.Information, 0.25));
        return Math.Min(SurveySpacing, logits / fit.Slope);
    }

    /// <summary>The whole numbers on both sides of the estimate, and their neighbours as far as its interval reaches them.</summary>
    private List<decimal> NearbyWholes(Crossing crossing, int firstStep, int count)
    {
        var estimate = Math.Exp(crossing.X);
        var reach = Math.Exp(Math.Min(crossing.Error, 0.3));
        var first = Math.Max((int)Math.Max((double)rule.From, Math.Floor(estimate / reach)), (int)estimate - 2);
        var last = (int)Math.Min((double)rule.To, Math.Ceiling(Math.Min(estimate * reach, estimate + 2)));
        var trials = Enumerable.Range(first, last - first + 1).ToDictionary(whole => whole, whole => (double)(probes.GetValueOrDefault(whole)?.Trials ?? 0));
        double Relevance(int whole) => Math.Max(0.25, 1 - Math.Abs(whole - estimate));

        var values = new List<decimal>();
        for (var step = firstStep; values.Count < count; step++)
        {
            var neediest = trials.MinBy(entry => entry.Value / Relevance(entry.Key)).Key;
            trials[neediest] += Ladder.Rungs[step + 1] - Ladder.Rungs[step];
            values.Add(neediest);
        }

        return values;
    }

    private List<decimal> Spread(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => ValueAt(from + (to - from) * i / (count - 1)))];

    /// <summary>The short decimal within the range that lies at a logarithm.</summary>
    private decimal ValueAt(double x)
    {
        if (x <= rule.Low + 1e-12)
        {
            return rule.From;
        }

        if (x >= rule.High - 1e-12)
        {
            return rule.To;
        }

        var rounded = rule.IsWhole ? decimal.Round(Decimals.Round(Math.Exp(x), 10)) : Decimals.Round(Math.Exp(x), Digits);
        return Math.Clamp(rounded, rule.From, rule.To);
    }
}
