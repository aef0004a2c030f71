namespace TopK.Coordinator.Scheduling;

/// <summary>A study as recovered from the journal.</summary>
/// <param name="ReplayedBytes">The weight of the events after its last snapshot.</param>
/// <param name="Defect">Why it cannot be read, if it cannot. It can then only be deleted.</param>
internal sealed record RecoveredStudy(string Name, StudyLedger Ledger, long SnapshotBytes = 0, long ReplayedBytes = 0, string? Defect = null)
{
    /// <summary>Whether it was deleted, and not yet wholly erased.</summary>
    public bool IsDeleted { get; private init; }

    public static RecoveredStudy Deleted(string name) => new(name, new()) { IsDeleted = true };

    public static RecoveredStudy Unreadable(string name, string defect) => new(name, new(), Defect: defect);
}
