namespace TopK.Studies.Sampling;

public enum ThresholdStatus
{
    Ok,

    /// <summary>The search ran out of trials, or a grid leaves an end of the interval open.</summary>
    Imprecise,
    BelowRange,
    AboveRange,
    Incomplete,
    FailedTrials,
}
