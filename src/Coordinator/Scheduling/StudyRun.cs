namespace TopK.Coordinator.Scheduling;

/// <summary>A study as recovered from the journal.</summary>
/// <param name="ReplayedBytes">The weight of the events after its last snapshot.</param>
internal sealed record RecoveredStudy(StudyLedger Ledger, long ReplayedBytes);

/// <summary>Decides one study's events, and acts on each only after the journal has it.</summary>
internal sealed class StudyRun
{
    private readonly StudyLedger ledger;
    private readonly SchedulerContext context;
    private readonly WriteQueue writes;
    private readonly HashSet<ulong> unstoredBatches = [];
    private readonly List<object> awaitingErase = [];

    public StudyRun(string name, FixedSettings settings, RecoveredStudy recovered, SchedulerContext context)
    {
        Name = name;
        FixedSettings = settings;
        ledger = recovered.Ledger;
        this.context = context;
        writes = new(name, ledger, context.Options, context.Effects);
        writes.CountReplayed(recovered.ReplayedBytes);
        Queue = ledger.IsDefined ? NewQueue() : null;
    }

    public string Name { get; }

    public FixedSettings FixedSettings { get; }

    /// <summary>Null until its first definition is stored, and again once it is being deleted.</summary>
    public StudyQueue? Queue { get; private set; }

    public bool IsDeleting => awaitingErase.Count > 0;

    public void Define(StudyData definition, Action then)
    {
        var changesNothing = writes.IsIdle && ledger.IsDefined && ledger.Study.Data.Equals(definition) && !ledger.IsPaused && ledger.SetAside.Count == 0;
        if (changesNothing && writes.HasWritten)
        {
            then();
            return;
        }

        Write(new() { Defined = definition }, () =>
        {
            // A new queue takes back the batches that workers hold.
            if (!changesNothing)
            {
                DropQueue();
                Queue = IsDeleting ? null : NewQueue();
            }

            then();
        });
    }

    public void SetPaused(bool paused, Action then) => Write(new() { Paused = paused }, then);

    public void Delete(object client)
    {
        DropQueue();
        awaitingErase.Add(client);
        if (awaitingErase.Count == 1)
        {
            EraseWhenIdle();
        }
    }

    public void Erased() => awaitingErase.ForEach(client => context.Effects.Add(new Reply(client, new())));

    public void Stored()
    {
        writes.Stored();
        Queue?.Demand.Recount();
        EraseWhenIdle();
    }

    public void Record(BatchResult result, Worker? worker)
    {
        var series = result.Series().ToList();
        if (unstoredBatches.Contains(result.BatchId))
        {
            return;
        }

        if (Queue is null || ledger.Holds(series, result.From, result.Count))
        {
            context.Acknowledge(result);
            return;
        }

        if (Queue.Find(result.BatchId) is { } job)
        {
            Settle(job);
        }

        // A failed write restarts the scheduler, so the trials can be closed before they are stored.
        Queue.Demand.Close(series, result.From, result.From + result.Count);
        Queue.Demand.SettingOf(series[0].Cell)?.Cost.Record(result);
        unstoredBatches.Add(result.BatchId);
        worker?.Unstored += 1;
        Write(new() { Recorded = result }, () =>
        {
            unstoredBatches.Remove(result.BatchId);
            worker?.Unstored -= 1;
            context.Acknowledge(result);
            Queue?.Demand.Close(series, result.From, result.From + result.Count);
            Follow(series, result.From, result.From + result.Count);
            context.Effects.Add(new BatchStored(Name, result.BatchId, (long)result.Count * result.Cells.Count));
        });
    }

    /// <summary>Takes a job from a worker that will not finish it, through no fault of the job.</summary>
    public void TakeBack(Lease lease, Worker worker, string cause)
    {
        lease.Study.Release(lease.Job, worker);
        if (lease.Job.Holders.Count == 0)
        {
            lease.Study.Enqueue(lease.Job);
            context.Effects.Add(new BatchRetried(Name, lease.Job.Batch.Id, lease.Job.Trials, cause));
        }
    }

    /// <summary>
    /// Takes a job from a worker that it may have killed. Work that is lost twice is split and run alone,
    /// and only a single trial that was alone on each dying worker is ever blamed.
    /// </summary>
    public void Suspect(Lease lease, Worker worker, string cause)
    {
        var (queue, job, options) = (lease.Study, lease.Job, context.Options);
        TakeBack(lease, worker, cause);
        job.Losses += !job.Batch.Isolated || lease.IsConfirmed ? 1 : 0;
        if (job.Batch.Isolated && job.Trials == 1)
        {
            if (job.Losses >= options.DeathsBeforeSetAside)
            {
                Blame(queue, job, $"{job.Losses} workers in turn failed while running this trial alone ({cause})");
            }
        }
        else if (job.Losses >= (job.Batch.Isolated ? 1 : options.LossesBeforeIsolation))
        {
            queue.Remove(job);
            foreach (var piece in job.IsolatedPieces().Select(piece => queue.Add(piece, job.Setting)).ToList())
            {
                (queue.IsSpent(piece) ? (Action<Job>)queue.Remove : queue.Enqueue)(piece);
            }
        }
    }

    /// <summary>Sets aside all that is still to do of a setting.</summary>
    public void GiveUp(StudyQueue queue, SettingQueue setting, string cause)
    {
        var spans = queue.Demand.PendingSpans(setting).ToList();
        setting.Jobs.ToList().ForEach(Settle);
        SetAside(spans, cause);
    }

    private void Blame(StudyQueue queue, Job job, string cause)
    {
        Settle(job);
        SetAside([.. job.Spans()], cause);
        if (++job.Setting.TrialsSetAside == context.Options.SetAsideBeforeGivingUp && job.Setting.Progress.Done == 0 && !job.Setting.Cost.IsMeasured)
        {
            GiveUp(queue, job.Setting, $"not tried, because {job.Setting.TrialsSetAside} trials with the same graph setting were set aside and none finished");
        }
    }

    private void SetAside(List<SeriesSpan> spans, string cause)
    {
        if (spans.Count == 0)
        {
            return;
        }

        var series = spans.ConvertAll(span => new SeriesKey(Cell.From(span.Cell), span.Estimator));
        Close();
        Write(new() { SetAside = new() { Cause = cause, Spans = { spans } } }, () =>
        {
            Close();
            Follow(series, spans.Min(span => span.From), spans.Max(span => span.To));
            context.Effects.Add(new TrialsSetAside(Name, cause));
        });

        void Close()
        {
            foreach (var (key, span) in series.Zip(spans))
            {
                Queue?.Demand.Close([key], span.From, span.To);
            }
        }
    }

    private void Settle(Job job)
    {
        Queue?.Withdraw(job);
        job.IsSettling = true;
    }

    /// <summary>Brings the queue up to date with a change in the ledger, and drops the jobs that it made needless.</summary>
    private void Follow(List<SeriesKey> series, int from, int to)
    {
        if (Queue is not { } queue)
        {
            return;
        }

        queue.Demand.Update(series);
        var overlapping = queue.Demand.SettingOf(series[0].Cell)?.Jobs.Where(job => job.Batch.From < to && from < job.Batch.From + job.Batch.Count);
        overlapping?.Where(queue.IsSpent).ToList().ForEach(queue.Remove);
    }

    private void Write(StudyEvent happened, Action then)
    {
        happened.UnixMilliseconds = context.UnixMilliseconds;
        writes.Write(happened, then);
    }

    private void EraseWhenIdle()
    {
        if (IsDeleting && writes.IsIdle)
        {
            context.Effects.Add(new Erase(Name));
        }
    }

    private void DropQueue()
    {
        Queue?.Jobs.ToList().ForEach(Queue.Remove);
        Queue = null;
    }

    private StudyQueue NewQueue() => new(ledger, context.Options, context.NextBatchId);
}
