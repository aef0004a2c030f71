using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

/// <summary>A half-open range of one cell's replicates.</summary>
internal readonly record struct Demand(Cell Cell, int From, int To);

/// <param name="Demands">The trials needed so far. Further results only add to them, and when all are done the goal is met.</param>
/// <param name="Foreseen">A guess at how many more will be asked for, which only estimates of time may use.</param>
internal sealed record Need(IReadOnlyList<Demand> Demands, int Foreseen);

/// <summary>
/// Decides which trials a goal (a point of the study and an estimator) needs. A rule reads only ranges that are
/// complete, so its answer does not depend on which trial finished first, and is never stored.
/// </summary>
internal interface ISamplingRule
{
    /// <summary>Whether results can raise the demand.</summary>
    bool IsAdaptive { get; }

    /// <summary>How many trials one goal will take, for an estimate before the run.</summary>
    (double Least, double Most) ExpectedTrials { get; }

    /// <summary>The goal that a series serves.</summary>
    SeriesKey GoalOf(SeriesKey series);

    Need NeedOf(SeriesKey goal, StudyLedger ledger);
}
