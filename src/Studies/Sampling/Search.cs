using TopK.Algorithms.Estimators;
using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

internal enum ThresholdStatus
{
    Ok,

    /// <summary>The search ran out of trials, or a grid leaves an end of the interval open.</summary>
    Imprecise,
    BelowRange,
    AboveRange,
    Incomplete,
    FailedTrials,
}

/// <summary>
/// Replays one threshold search from the stored counts, as far as they go. Each step of the ladder is one probe,
/// so probes have replicates of their own and are independent. Stages end at the same rungs in every search,
/// so searches of one graph setting still share their graphs.
/// </summary>
internal sealed class Search
{
    private const int SurveySteps = 10, BracketSteps = 5, RefineSteps = 2;
    private const int Digits = 4;

    // Below this L, the response between whole numbers is a matter of definition, and a smooth fit would depart from it.
    private const double SmallL = 5;

    // The ends are tested at every stage, so a verdict of "outside" asks for more than the usual evidence.
    private const double OutsideEvidence = 3;

    // The fit leaves out probes beyond this many logits, where the response is no longer logistic.
    private const double WindowLogits = 3;

    private readonly SearchRule rule;
    private readonly SeriesKey question;
    private readonly SortedDictionary<decimal, Probe> probes = [];
    private readonly List<TrialRange> ranges = [];
    private LogisticFit? fit;

    public Search(SearchRule rule, SeriesKey question, StudyLedger ledger)
    {
        (this.rule, this.question) = (rule, question);
        var stage = Spread(Low, High, SurveySteps);
        ThresholdStatus? verdict;
        while ((verdict = Run(stage, ledger) ?? Judge()) is null)
        {
            stage = NextStage();
        }

        Status = verdict.Value;
        WantedTrials = new(ranges, Status == ThresholdStatus.Incomplete ? Foresee() : 0);
        Crossing = Status is ThresholdStatus.Ok or ThresholdStatus.Imprecise && IsInside ? Crossing : null;
    }

    public WantedTrials WantedTrials { get; }

    public ThresholdStatus Status { get; }

    public Crossing? Crossing { get; private set; }

    private double Low => Math.Log((double)rule.From);

    private double High => Math.Log((double)rule.To);

    private bool IsInside => Crossing?.X >= Low && Crossing.X <= High;

    private bool IsAmongSmallWholes => rule.IsWhole && Crossing?.X < Math.Log(SmallL);

    /// <summary>The error falls as the root of the trials, but an early one is mostly doubt about the slope, so it is followed only so far.</summary>
    private int Foresee()
    {
        var (least, most) = rule.ExpectedTrials;
        var (usual, asked, done) = (Math.Sqrt(least * most), Ladder.Rungs[ranges.Count], probes.Values.Sum(probe => probe.Trials));
        var total = ranges.Count <= SurveySteps + BracketSteps || Crossing is null ? usual
            : Math.Min(done * Math.Pow(Crossing.Error / Math.Log(1 + rule.Precision), 2), Math.Max(usual, 2 * done));
        return (int)Math.Max(0, Math.Min(total, rule.MaxTrials) - asked);
    }

    /// <summary>Asks for a stage's probes, and takes in their counts if they are all there.</summary>
    private ThresholdStatus? Run(List<decimal> values, StudyLedger ledger)
    {
        var stage = values.Select((value, i) => new TrialRange(question.Cell.With(rule.Over, value), Ladder.Rungs[ranges.Count + i], Ladder.Rungs[ranges.Count + i + 1])).ToList();
        ranges.AddRange(stage);
        Tally TallyOf(TrialRange range) => ledger[question with { Cell = range.Cell }];
        if (!stage.TrueForAll(range => TallyOf(range).Done.Covers(range.From, range.To)))
        {
            return ThresholdStatus.Incomplete;
        }

        foreach (var (value, range) in values.Zip(stage))
        {
            var (successes, trials) = TallyOf(range).Between(range.From, range.To);
            if (trials < range.To - range.From)
            {
                return ThresholdStatus.FailedTrials;
            }

            var before = probes.GetValueOrDefault(value);
            probes[value] = new(range.Cell, Math.Log((double)value), successes + (before?.Successes ?? 0), trials + (before?.Trials ?? 0));
        }

        return null;
    }

    private ThresholdStatus? Judge()
    {
        Estimate();
        var isPrecise = ranges.Count > SurveySteps + BracketSteps && Crossing?.Error <= Math.Log(1 + rule.Precision);
        return IsInside && isPrecise ? ThresholdStatus.Ok
            : !IsInside && (probes[rule.From].Excess(rule.Target) > OutsideEvidence || (isPrecise && Crossing?.X < Low)) ? ThresholdStatus.BelowRange
            : !IsInside && (probes[rule.To].Excess(rule.Target) < -OutsideEvidence || isPrecise) ? ThresholdStatus.AboveRange
            : Ladder.Rungs[ranges.Count + (ranges.Count == SurveySteps ? BracketSteps : RefineSteps)] > rule.MaxTrials ? ThresholdStatus.Imprecise
            : null;
    }

    /// <summary>Locates the crossing by interpolation, which nothing far away can mislead, and refines it by a fit to the probes nearby.</summary>
    private void Estimate()
    {
        List<Probe> all = [.. probes.Values];
        (Crossing, fit) = (Interpolation.Find(all, rule.Target), null);
        var rough = Crossing;
        var (centre, reach) = (rough?.X ?? (IsAboveThroughout() ? Low : High), 1.6 * (High - Low) / (SurveySteps - 1));
        for (var pass = 0; pass < 3 && !(pass == 0 && IsAmongSmallWholes); pass++)
        {
            var window = Math.Max(reach, all.Select(probe => Math.Abs(probe.X - centre)).Order().ElementAt(Math.Min(2, all.Count - 1)));
            var nearby = new LogisticFit(all.FindAll(probe => Math.Abs(probe.X - centre) <= window), centre);
            if (nearby.Cross(rule.Target) is { } crossing && (rough is null || Math.Abs(crossing.X - centre) <= window))
            {
                (Crossing, fit, centre, reach) = (crossing, nearby, Math.Clamp(crossing.X, Low, High), WindowLogits / nearby.Slope);
            }
            else
            {
                reach *= 3;
            }
        }
    }

    private bool IsAboveThroughout() => Interpolation.Rising([.. probes.Values])[0] >= rule.Target;

    private List<decimal> NextStage()
    {
        var count = ranges.Count == SurveySteps ? BracketSteps : RefineSteps;
        var spacing = (High - Low) / (SurveySteps - 1);
        if (!IsInside)
        {
            // Mostly at the end in question, and once a little inside, so that a threshold right at the end can be settled too.
            var (end, inwards) = (Crossing is null ? IsAboveThroughout() : Crossing.X < Low) ? (Low, 1) : (High, -1);
            return [.. Enumerable.Repeat(Value(end), count - 1), Value(end + inwards * Math.Min(spacing / 2, 0.25))];
        }

        if (IsAmongSmallWholes)
        {
            return SmallWholes(count, Math.Exp(Crossing!.X));
        }

        // Wide pairs measure the slope and narrow ones avoid the response's curvature; this rate balances the two errors.
        var half = fit is null ? spacing / 2 : Math.Min(spacing, Math.Min(1.5, 1.8 / Math.Pow(fit.Information, 0.25)) / fit.Slope);
        var values = Spread(Crossing!.X - half, Crossing.X + half, count);
        return values[0] < values[^1] || !rule.IsWhole ? values : SmallWholes(count, Math.Exp(Crossing.X));
    }

    /// <summary>The whole numbers on both sides of the estimate, and their neighbours as far as its interval reaches them.</summary>
    private List<decimal> SmallWholes(int count, double estimate)
    {
        var reach = Math.Exp(Math.Min(Crossing!.Error, 0.3));
        int first = (int)Math.Max((double)rule.From, Math.Floor(estimate / reach)), last = (int)Math.Min((double)rule.To, Math.Ceiling(Math.Min(estimate * reach, estimate + 2)));
        first = Math.Max(first, (int)estimate - 2);
        var trials = Enumerable.Range(first, last - first + 1).ToDictionary(whole => whole, whole => (double)(probes.GetValueOrDefault(whole)?.Trials ?? 0));
        var values = new List<decimal>();
        for (var step = ranges.Count; values.Count < count; step++)
        {
            var neediest = trials.MinBy(entry => entry.Value / Math.Max(0.25, 1 - Math.Abs(entry.Key - estimate))).Key;
            trials[neediest] += Ladder.Rungs[step + 1] - Ladder.Rungs[step];
            values.Add(neediest);
        }

        return values;
    }

    private List<decimal> Spread(double from, double to, int count) => [.. Enumerable.Range(0, count).Select(i => Value(from + (to - from) * i / (count - 1)))];

    private decimal Value(double x) => x <= Low + 1e-12 ? rule.From : x >= High - 1e-12 ? rule.To
        : Math.Clamp(rule.IsWhole ? decimal.Round(Decimals.Round(Math.Exp(x), 10)) : Decimals.Round(Math.Exp(x), Digits), rule.From, rule.To);
}
