namespace TopK.Coordinator.Scheduling;

/// <summary>One definition of a study at work: its jobs, and which to hand out next.</summary>
internal sealed class StudyQueue(StudyLedger ledger, SchedulerOptions options, Func<ulong> nextBatchId)
{
    private readonly Dictionary<ulong, Job> jobs = [];
    private readonly List<Job> waiting = [];

    public StudyLedger Ledger => ledger;

    public string Name => ledger.Study.Name;

    public StudyDemand Demand { get; } = new(ledger, options);

    public IReadOnlyCollection<Job> Jobs => jobs.Values;

    /// <summary>The threads that are working for it.</summary>
    public int LeaseCount { get; set; }

    public long LastServed { get; set; }

    public bool MayHaveWork => !ledger.IsPaused && Demand.Progress.Pending > 0 && (waiting.Count > 0 || Demand.Rotation.Count > 0);

    public Job? Find(ulong batchId) => jobs.GetValueOrDefault(batchId);

    /// <summary>Lost work first, then new work, and last a second copy of a batch that is overdue.</summary>
    public Job? Take(Worker worker, int clusterThreads) =>
        TakeWaiting(job => job.Holders.Count == 0 && Suits(job, worker))
        ?? Cut(worker, clusterThreads)
        ?? TakeWaiting(job => worker.HasIdleThread && !job.Holders.Contains(worker) && Suits(job, worker));

    /// <summary>Whether a suspect batch waits for a worker like this one to be empty.</summary>
    public bool NeedsEmptied(Worker worker) =>
        waiting.Exists(job => job.Batch.Isolated && job.Holders.Count == 0 && job.Batch.MemoryBytes <= worker.Report.MemoryBytes);

    /// <summary>Whether it is at a standstill, and this worker could serve it once some of its memory is free.</summary>
    public bool WaitsForMemory(Worker worker) => LeaseCount == 0 && waiting.Select(job => job.Setting).Concat(Demand.Rotation)
        .Any(setting => setting.PeakBytes > worker.FreeBytes && setting.PeakBytes <= worker.Report.MemoryBytes);

    public Job Add(Batch batch, SettingQueue setting)
    {
        batch.Id = nextBatchId();
        batch.Study = Name;
        batch.FixedSettings = ledger.Study.FixedSettings;
        batch.MemoryBytes = setting.PeakBytes;
        var job = jobs[batch.Id] = new(batch, setting);
        setting.Jobs.Add(job);
        return job;
    }

    public void Enqueue(Job job)
    {
        if (!job.IsQueued && !job.IsSettling)
        {
            job.IsQueued = true;

            // Suspects go first, so that one is settled before the next can kill a worker.
            waiting.Insert(job.Batch.Isolated ? 0 : waiting.Count, job);
        }
    }

    /// <summary>Takes the job from its workers, who cancel it at their next report.</summary>
    public void Withdraw(Job job)
    {
        foreach (var holder in job.Holders.ToList())
        {
            Release(job, holder);
        }

        if (job.IsQueued)
        {
            job.IsQueued = false;
            waiting.Remove(job);
        }
    }

    public void Remove(Job job)
    {
        Withdraw(job);
        jobs.Remove(job.Batch.Id);
        job.Setting.Jobs.Remove(job);
    }

    public void Lease(Job job, Worker worker, double now)
    {
        job.IssuedAt = now;
        job.Holders.Add(worker);
        worker.Leases[job.Batch.Id] = new(this, job, worker.Report.Sequence);
        LeaseCount++;
    }

    public void Release(Job job, Worker worker)
    {
        job.Holders.Remove(worker);
        worker.Leases.Remove(job.Batch.Id);
        LeaseCount--;
    }

    /// <summary>Offers overdue jobs to other workers, each further copy after twice the wait.</summary>
    public void EnqueueOverdue(double now)
    {
        foreach (var job in jobs.Values.Where(job => job.Holders.Count > 0 && now - job.IssuedAt > options.StallSeconds))
        {
            var patience = job.Setting.Cost.IsMeasured ? Math.Max(options.StallSeconds, 5 * job.Setting.Cost.Of(job.Batch)) : 3 * options.StallSeconds;
            if (now - job.IssuedAt > Math.ScaleB(patience, job.Holders.Count - 1))
            {
                Enqueue(job);
            }
        }
    }

    /// <summary>Whether no trial of the job is still needed.</summary>
    public bool IsSpent(Job job) => job.Batch.Series().All(series =>
        RangeSet.Of(job.Batch.From, job.Batch.From + job.Batch.Count).Except(ledger[series].Done).Except(ledger[series].SetAside).IsEmpty);

    private bool Suits(Job job, Worker worker) =>
        job.Batch.MemoryBytes <= worker.FreeBytes && (worker.HasIdleThread || IsShort(job.Setting)) && (!job.Batch.Isolated || worker.Load == 0);

    /// <summary>Only short batches may queue behind busy threads, or one worker would hoard what another could start.</summary>
    private bool IsShort(SettingQueue setting) => setting.Cost.IsMeasured && setting.Cost.PerGraph + setting.Cost.PerFit < options.BatchSeconds;

    private Job? TakeWaiting(Predicate<Job> isSuitable)
    {
        if (waiting.Find(isSuitable) is not { } job)
        {
            return null;
        }

        waiting.Remove(job);
        job.IsQueued = false;
        return job;
    }

    private Job? Cut(Worker worker, int clusterThreads)
    {
        var fairShare = (Demand.Progress.Pending + clusterThreads - 1) / clusterThreads;
        var seconds = options.BatchSeconds * Math.Max(1, (double)clusterThreads / options.ThreadsAtFullRate);
        for (var turn = Demand.Rotation.First; turn is not null;)
        {
            var (current, setting) = (turn, turn.Value);
            turn = turn.Next;
            if (!setting.HasOpenWork)
            {
                Demand.Rotation.Remove(current);
                setting.Turn = null;
            }
            else if (!worker.HasIdleThread && !IsShort(setting))
            {
                // It is this setting's turn, so let a thread fall idle for it.
                return null;
            }
            else if (setting.PeakBytes <= worker.FreeBytes && setting.Cut(fairShare, seconds) is { } batch)
            {
                Demand.Rotation.Remove(current);
                Demand.Rotation.AddLast(current);
                return Add(batch, setting);
            }
        }

        return null;
    }
}
