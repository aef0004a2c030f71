using TopK.Messages.Ledger;
using TopK.Messages.Studies;

namespace TopK.Messages.Planning;

/// <summary>A half-open range of one cell's replicates.</summary>
internal readonly record struct Demand(Cell Cell, int From, int To);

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

    /// <summary>The trials needed so far. Further results only add to them, and when all are done the goal is met.</summary>
    IReadOnlyList<Demand> Demands(SeriesKey goal, StudyLedger ledger);
}
