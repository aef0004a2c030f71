using TopK.Messages.Ledger;
using TopK.Messages.Studies;

namespace TopK.Messages.Planning;

/// <summary>From <paramref name="Min"/> to <paramref name="Max"/> trials, stopping at the first rung with a narrow enough interval.</summary>
internal sealed record TrialRule(int Min, int Max, double HalfWidth) : ISamplingRule
{
    public bool IsAdaptive => Min < Max;

    /// <summary>Most are needed at a probability of one half.</summary>
    public (double Least, double Most) ExpectedTrials => (Min, Math.Round(Math.Clamp(Math.Pow(Interval.Z / (2 * HalfWidth), 2), Min, Max)));

    public static TrialRule Of(TrialsData data) => new(data.Min, data.Max, (double)Decimals.Parse(data.HalfWidth));

    public SeriesKey GoalOf(SeriesKey series) => series;

    public IReadOnlyList<Demand> Demands(SeriesKey goal, StudyLedger ledger) => [new(goal.Cell, 0, Count(ledger[goal]))];

    private int Count(Tally tally)
    {
        foreach (var rung in Ladder.Rungs.Where(rung => rung >= Min && rung < Max))
        {
            if (!tally.Done.Covers(0, rung))
            {
                return rung;
            }

            var (successes, trials) = tally.Between(0, rung);
            if (trials == 0 || Interval.Wilson(successes, trials).HalfWidth <= HalfWidth)
            {
                return rung;
            }
        }

        return Max;
    }
}
