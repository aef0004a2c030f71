namespace TopK.Studies.Sampling;

public enum ThresholdStatus
{
    Ok,

    /// <summary>The search ran out of trials, or a grid leaves an end of the interval open.</summary>
    Imprecise,

    /// <summary>A grid's cells are too far apart to say where between them it lies.</summary>
    Coarse,
    BelowRange,
    AboveRange,
    Incomplete,
    FailedTrials,
}
