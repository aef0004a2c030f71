namespace TopK.Coordinator.Scheduling;

/// <summary>A worker as the scheduler knows it.</summary>
internal sealed class Worker(WorkerReport report, LeaseTable leases, double joinedAt)
{
    private readonly HashSet<string> abilities = [.. report.Abilities];
    private List<HeldBatch> inherited = [];

    // Its results that the journal has yet to take.
    private int unstored;

    public WorkerReport Report { get; private set; } = report;

    public double HeardAt { get; private set; } = joinedAt;

    /// <summary>When it joined, or last delivered a result.</summary>
    public double ProductiveAt { get; private set; } = joinedAt;

    public string Id => Report.Worker;

    /// <summary>Why it gets no work at all, or empty.</summary>
    public string Refusal => abilities.Contains(Abilities.NamedValues) ? "" : "Workers older than topk 0.3.0 are no longer served. Upgrade this one.";

    public bool IsUsable => !Report.Leaving && Refusal.Length == 0;

    public int UsableThreads => IsUsable ? Report.Threads : 0;

    public int Load => leases.Of(this).Count + inherited.Count;

    public bool HasIdleThread => Load < Report.Threads;

    public bool WantsWork
    {
        get
        {
            // A few batches beyond its threads hide the round trip. A slow journal stops the flow, which bounds memory.
            var hasRoom = Load <= Report.Threads + Report.Threads / 8;
            var journalKeepsUp = unstored <= 2 * Report.Threads;
            return IsUsable && hasRoom && journalKeepsUp && !RunsASuspect;
        }
    }

    public long FreeBytes => Report.MemoryBytes - leases.Of(this).Sum(lease => lease.Job.Batch.MemoryBytes) - inherited.Sum(batch => batch.MemoryBytes);

    private bool RunsASuspect => leases.Of(this).Any(lease => lease.Job.Batch.Isolated);

    public bool CanRun(StudyQueue study) => study.Needs.All(abilities.Contains) && WhyNotLoaded(study) is null;

    public string? WhyNotLoaded(StudyQueue study) => Report.Unusable.FirstOrDefault(file => study.Files.Contains(file.Id))?.Cause;

    public IEnumerable<string> Lacks(StudyQueue study) => study.Needs.Except(abilities);

    /// <param name="fromEarlier">The batches that it is still computing for an earlier coordinator.</param>
    public void Hear(WorkerReport latest, List<HeldBatch> fromEarlier, double now) => (Report, inherited, HeardAt) = (latest, fromEarlier, now);

    /// <summary>Forgives a silence that was the scheduler's own.</summary>
    public void Excuse(double seconds, double now) => HeardAt = Math.Min(now, HeardAt + seconds);

    public void Delivered(ulong batchId, double now)
    {
        ProductiveAt = now;
        inherited.RemoveAll(batch => batch.Id == batchId);
    }

    public void ResultQueued() => unstored++;

    public void ResultStored()
    {
        Invariant.Assert(unstored > 0, "a result is stored once");
        unstored--;
    }

    public WorkerStatus Status() => new()
    {
        Name = Report.Name,
        Threads = UsableThreads,
        MemoryBytes = Report.MemoryBytes,
        Batches = Load,
        Refusal = Refusal,
    };
}
