namespace TopK.Coordinator.Scheduling;

/// <summary>A job in a worker's hands.</summary>
internal sealed class Lease(Job job, Worker worker, double issuedAt)
{
    public Job Job => job;

    public Worker Worker => worker;

    public double IssuedAt => issuedAt;

    /// <summary>The last of the worker's reports that had been answered when the batch was sent.</summary>
    public long IssuedAfter { get; } = worker.Report.Sequence;

    /// <summary>Whether the worker has said that it holds the batch.</summary>
    public bool IsConfirmed { get; private set; }

    public void Confirm() => IsConfirmed = true;
}

/// <summary>Owns the knowledge of which worker holds which job.</summary>
internal sealed class LeaseTable
{
    private readonly MultiMap<Worker, Lease> byWorker = new();
    private readonly MultiMap<Job, Lease> byJob = new();
    private readonly MultiMap<StudyQueue, Lease> byStudy = new();

    public int Count { get; private set; }

    public IEnumerable<Lease> All => byStudy.Values;

    public IReadOnlyList<Lease> Of(Worker worker) => byWorker[worker];

    public IReadOnlyList<Lease> Of(Job job) => byJob[job];

    public IReadOnlyList<Lease> Of(StudyQueue study) => byStudy[study];

    public bool Holds(Worker worker, Job job) => Of(job).Any(lease => lease.Worker == worker);

    public void Grant(Job job, Worker worker, double now)
    {
        Invariant.Assert(worker.IsUsable && worker.CanRun(job.Queue), "a worker gets only work that it can do");
        Invariant.Assert(!Holds(worker, job), "a worker holds a job once");
        Invariant.Assert(job.Batch.MemoryBytes <= worker.FreeBytes, "a worker's jobs fit its memory");
        Invariant.Assert(!job.Batch.Isolated || worker.Load == 0, "a suspect runs alone");
        var lease = new Lease(job, worker, now);
        byWorker.Add(worker, lease);
        byJob.Add(job, lease);
        byStudy.Add(job.Queue, lease);
        Count++;
    }

    /// <summary>The worker cancels the batch when its next report is answered.</summary>
    public void Release(Lease lease)
    {
        var wasHeld = byWorker.Remove(lease.Worker, lease) && byJob.Remove(lease.Job, lease) && byStudy.Remove(lease.Job.Queue, lease);
        Invariant.Assert(wasHeld, "a lease ends once");
        Count--;
    }
}
