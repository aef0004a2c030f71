using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

/// <summary>
/// Replays one threshold search from the stored counts, as far as they go. Each step of the ladder is one probe,
/// so probes have replicates of their own and are independent. Stages end at the same rungs in every search,
/// so searches of one graph setting still share their graphs.
/// </summary>
public sealed class Search
{
    internal const int SurveySteps = 10;

    private const int BracketSteps = 5, RefineSteps = 2;

    // The ends are tested at every stage, so a verdict of "outside" asks for more than the usual evidence.
    private const double OutsideEvidence = 3;

    private readonly SearchRule rule;
    private readonly SeriesKey question;
    private readonly SortedDictionary<decimal, Probe> probes = [];
    private readonly List<TrialRange> steps = [];
    private SearchEstimate? estimate;

    public Search(SearchRule rule, SeriesKey question, IndexQuery results)
    {
        (this.rule, this.question) = (rule, question);
        Status = Run(results);
    }

    public SearchRule Rule => rule;

    public ThresholdStatus Status { get; }

    public WantedTrials Wanted => new(steps, Status == ThresholdStatus.Incomplete ? LikelyMoreTrials() : 0);

    /// <summary>The threshold, where the search ended with one inside its range.</summary>
    public Crossing? Crossing => Status is ThresholdStatus.Ok or ThresholdStatus.Imprecise && estimate is { IsInside: true } ? estimate.Crossing : null;

    private bool IsPastBracketing => steps.Count > SurveySteps + BracketSteps;

    private int StepsOfNextStage => steps.Count == SurveySteps ? BracketSteps : RefineSteps;

    internal static double StagesOf(int steps) => 2 + (Math.Max(0, steps - SurveySteps - BracketSteps) / (double)RefineSteps);

    private ThresholdStatus Run(IndexQuery results)
    {
        var placement = new ProbePlacement(rule, probes);
        var values = placement.Survey();
        while (true)
        {
            if (TakeStage(values, results) is { } obstacle)
            {
                return obstacle;
            }

            estimate = new(rule, [.. probes.Values]);
            if (ReasonToStop(estimate) is { } verdict)
            {
                return verdict;
            }

            values = placement.Next(estimate, steps.Count, StepsOfNextStage);
        }
    }

    /// <summary>Asks for a stage's probes, and takes in their counts. Returns why it could not, if it could not.</summary>
    private ThresholdStatus? TakeStage(List<decimal> values, IndexQuery results)
    {
        var stage = values
            .Select((value, i) => new TrialRange(question.Cell.With(rule.Over, value), Ladder.Rungs[steps.Count + i], Ladder.Rungs[steps.Count + i + 1]))
            .ToList();
        steps.AddRange(stage);
        SeriesState StateOf(TrialRange step) => results[question with { Cell = step.Cell }];
        if (!stage.TrueForAll(step => StateOf(step).Done.Covers(step.From, step.To)))
        {
            return ThresholdStatus.Incomplete;
        }

        foreach (var (value, step) in values.Zip(stage))
        {
            var (successes, trials) = StateOf(step).Between(step.From, step.To);
            if (trials < step.To - step.From)
            {
                return ThresholdStatus.FailedTrials;
            }

            var before = probes.GetValueOrDefault(value);
            probes[value] = new(step.Cell, Math.Log((double)value), successes + (before?.Successes ?? 0), trials + (before?.Trials ?? 0));
        }

        return null;
    }

    /// <summary>The stopping rule.</summary>
    private ThresholdStatus? ReasonToStop(SearchEstimate found)
    {
        var isPrecise = IsPastBracketing && found.Crossing?.Error <= rule.LogPrecision;
        if (isPrecise && found.IsInside)
        {
            return ThresholdStatus.Ok;
        }

        if (!found.IsInside)
        {
            var succeedsAtLowEnd = probes[rule.From].Excess(rule.Target) > OutsideEvidence;
            if (succeedsAtLowEnd || (isPrecise && found.IsBelowRange))
            {
                return ThresholdStatus.BelowRange;
            }

            var failsAtHighEnd = probes[rule.To].Excess(rule.Target) < -OutsideEvidence;
            if (failsAtHighEnd || isPrecise)
            {
                return ThresholdStatus.AboveRange;
            }
        }

        var isOutOfTrials = Ladder.Rungs[steps.Count + StepsOfNextStage] > rule.MaxTrials;
        return isOutOfTrials ? ThresholdStatus.Imprecise : null;
    }

    private int LikelyMoreTrials()
    {
        var asked = Ladder.Rungs[steps.Count];
        return (int)Math.Max(0, Math.Min(LikelyTrialsInAll(), rule.MaxTrials) - asked);
    }

    /// <summary>The error falls as the root of the trials, but an early one is mostly doubt about the slope, so it is followed only so far.</summary>
    private double LikelyTrialsInAll()
    {
        var (least, most) = rule.ExpectedTrials;
        var usual = Math.Sqrt(least * most);
        if (!IsPastBracketing || estimate?.Crossing is not { } crossing)
        {
            return usual;
        }

        var done = probes.Values.Sum(probe => probe.Trials);
        var byError = done * Math.Pow(crossing.Error / rule.LogPrecision, 2);
        return Math.Min(byError, Math.Max(usual, 2 * done));
    }
}
