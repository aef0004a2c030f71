using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

/// <summary>From <paramref name="Min"/> to <paramref name="Max"/> trials, stopping at the first rung with a narrow enough interval.</summary>
internal sealed record TrialRule(int Min, int Max, double HalfWidth) : ISamplingRule
{
    public bool IsAdaptive => Min < Max;

    /// <summary>Most are needed at a probability of one half.</summary>
    public (double Least, double Most) ExpectedTrials => (Min, TrialsAt(0.5));

    public static TrialRule Of(TrialsData data) => new(data.Min, data.Max, (double)Decimals.Parse(data.HalfWidth));

    public SeriesKey GoalOf(SeriesKey series) => series;

    public Need NeedOf(SeriesKey goal, StudyLedger ledger)
    {
        var (tally, rate) = (ledger[goal], 0.5);
        foreach (var rung in Ladder.Rungs.Where(rung => rung >= Min && rung < Max))
        {
            if (!tally.Done.Covers(0, rung))
            {
                return Until(rung, foreseen: Math.Max(0, TrialsAt(rate) - rung));
            }

            var (successes, trials) = tally.Between(0, rung);
            if (trials == 0 || Interval.Wilson(successes, trials).HalfWidth <= HalfWidth)
            {
                return Until(rung, foreseen: 0);
            }

            rate = (successes + 1.0) / (trials + 2);
        }

        return Until(Max, foreseen: 0);

        Need Until(int count, int foreseen) => new([new(goal.Cell, 0, count)], foreseen);
    }

    private int TrialsAt(double rate) => (int)Math.Round(Math.Clamp(rate * (1 - rate) * Math.Pow(Interval.Z / HalfWidth, 2), Min, Max));
}
