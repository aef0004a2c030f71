namespace TopK.Coordinator.Scheduling;

/// <summary>A worker as the scheduler knows it.</summary>
internal sealed class Worker(WorkerReport report, string refusal)
{
    public WorkerReport Report { get; set; } = report;

    public double HeardAt { get; set; }

    /// <summary>When it joined, or last delivered a result.</summary>
    public double ProductiveAt { get; set; }

    public string Id => Report.Worker;

    public string Refusal => refusal;

    public bool IsUsable => refusal.Length == 0 && !Report.Leaving;

    public Dictionary<ulong, Lease> Leases { get; } = [];

    /// <summary>Batches that it is still computing for an earlier coordinator.</summary>
    public List<HeldBatch> Inherited { get; set; } = [];

    /// <summary>Its results that the journal has yet to take.</summary>
    public int Unstored { get; set; }

    public int Load => Leases.Count + Inherited.Count;

    public bool HasIdleThread => Load < Report.Threads;

    /// <summary>A few batches beyond its threads hide the round trip. A slow journal stops the flow, which bounds memory.</summary>
    public bool WantsWork =>
        IsUsable && Load <= Report.Threads + Report.Threads / 8 && Unstored <= 2 * Report.Threads
        && !Leases.Values.Any(lease => lease.Job.Batch.Isolated);

    public long FreeBytes =>
        Report.MemoryBytes - Leases.Values.Sum(lease => lease.Job.Batch.MemoryBytes) - Inherited.Sum(batch => batch.MemoryBytes);

    public WorkerStatus Status() => new() { Name = Report.Name, Threads = Report.Threads, MemoryBytes = Report.MemoryBytes, Batches = Load, Refusal = refusal };
}

internal sealed class Lease(StudyQueue study, Job job, long issuedAfter)
{
    public StudyQueue Study => study;

    public Job Job => job;

    /// <summary>The last report that had been answered when the batch was sent.</summary>
    public long IssuedAfter => issuedAfter;

    /// <summary>Whether the worker has said that it holds the batch.</summary>
    public bool IsConfirmed { get; set; }
}
