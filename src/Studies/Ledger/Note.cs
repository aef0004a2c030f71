namespace TopK.Studies.Ledger;

/// <summary>Snapshots store these numbers.</summary>
internal enum NoteKind
{
    Failure = 0,
    SetAside = 1,
    Warning = 2,

    /// <summary>A warning of a fit that then failed. It goes when that failure does.</summary>
    WarningOfFailure = 3,
}

/// <summary>What befell some replicates of one series, for one cause.</summary>
/// <param name="Text">The message of one of them.</param>
internal sealed record Note(NoteKind Kind, string Text, RangeSet Replicates)
{
    /// <summary>What tells its cause from others. Messages of one cause may differ.</summary>
    public string Origin { get; } = Problems.OriginOf(Text);

    /// <summary>The study's metrics when the trials failed. Null where the metrics played no part.</summary>
    public Recording? FailedUnder { get; init; }

    /// <summary>The metric that warned, if it was one.</summary>
    public ModelSpec? Metric { get; init; }

    public bool IsOfFailure => Kind is NoteKind.Failure or NoteKind.WarningOfFailure;

    private bool IsInCode { get; } = Problems.IsInCode(Text);

    /// <summary>
    /// Whether trials that failed under some metrics would fail alike under others. A failure in users' code would, if their own metrics
    /// are the same. Any other may hang on any metric: a fit that is only asked for its top K stops before it can fail to converge.
    /// </summary>
    public static bool WouldRecur(bool isInCode, Recording failedUnder, Recording wanted) =>
        isInCode ? failedUnder.InCode.Equals(wanted.InCode) : failedUnder.Equals(wanted);

    /// <summary>The metrics that a success must have, to show that a failure has passed.</summary>
    public static Recording Superseding(bool isInCode, Recording failedUnder) => isInCode ? failedUnder.InCode : failedUnder;

    public bool HoldsUnder(Recording wanted) => FailedUnder is null || WouldRecur(IsInCode, FailedUnder, wanted);

    public bool IsSupersededBy(Recording succeeded) => IsOfFailure && succeeded.Covers(Superseding(IsInCode, FailedUnder!));

    public bool HasCauseOf(Note other) =>
        Kind == other.Kind && Origin == other.Origin && Equals(FailedUnder, other.FailedUnder) && Metric == other.Metric;
}
