namespace TopK.Coordinator.Scheduling;

/// <summary>Owns the list of workers, and notices when one loses its work or is lost itself.</summary>
/// <param name="isStillWanted">Judges a batch that an earlier coordinator issued.</param>
internal sealed class WorkerPool(SchedulerContext context, Func<Job, LossPolicy> policyFor, Predicate<HeldBatch> isStillWanted)
{
    private readonly Dictionary<string, Worker> workers = [];

    public IReadOnlyCollection<Worker> All => workers.Values;

    public IEnumerable<Worker> Usable => workers.Values.Where(worker => worker.IsUsable);

    public int Threads { get; private set; }

    public Worker? Find(string id) => workers.GetValueOrDefault(id);

    /// <summary>The memory of the largest worker that can run a study, or null if none can.</summary>
    public long? LargestFor(StudyQueue study) => Usable.Where(worker => worker.CanRun(study)).Max(worker => (long?)worker.Report.MemoryBytes);

    /// <summary>Squares the leases with what the worker holds. Returns null for a report that a later one overtook.</summary>
    /// <param name="orders">What the answer is to say beyond that.</param>
    public Worker? Hear(WorkerReport report, Orders orders)
    {
        var known = Find(report.Worker);
        if (report.Sequence <= known?.Report.Sequence)
        {
            return null;
        }

        Threads -= known?.UsableThreads ?? 0;
        var worker = known ?? Admit(report);
        var running = report.Held.Where(batch => !batch.Finished).ToList();
        var inherited = running.FindAll(batch => !context.Issued(batch.Id) && worker.Refusal.Length == 0 && isStillWanted(batch));
        worker.Hear(report, [.. inherited], context.Now);
        Threads += worker.UsableThreads;
        ForEachLease(worker, Check);

        var leased = context.Leases.Of(worker).Select(lease => lease.Job.Batch.Id);
        context.Effects.Add(new Send(worker.Id, new Orders(orders)
        {
            Sequence = report.Sequence,
            Epoch = context.Epoch,
            Refusal = worker.Refusal,
            Cancel = { running.Except(inherited).Select(batch => batch.Id).Except(leased) },
        }));
        return worker;
    }

    /// <param name="frozenSeconds">For how long the scheduler itself did not run, which is not the workers' silence.</param>
    public void LoseSilent(double frozenSeconds)
    {
        foreach (var worker in workers.Values.ToList())
        {
            worker.Excuse(frozenSeconds, context.Now);
            if (context.Now - worker.HeardAt > context.Options.SilenceSeconds)
            {
                Lose(worker, "the worker died or fell silent");
            }
        }
    }

    private Worker Admit(WorkerReport report)
    {
        var worker = new Worker(report, context.Leases, context.Now);
        workers[report.Worker] = worker;
        context.Effects.Add(worker.Refusal.Length > 0 ? new WorkerRefused(report.Name, worker.Refusal) : new WorkerJoined(report.Name, report.Threads));
        return worker;
    }

    private void Lose(Worker worker, string cause)
    {
        ForEachLease(worker, lease => policyFor(lease.Job).Suspect(lease, cause));
        Invariant.Assert(context.Leases.Of(worker).Count == 0, "a lost worker holds nothing");
        workers.Remove(worker.Id);
        Threads -= worker.UsableThreads;
        context.Effects.Add(new WorkerDeparted(worker.Id, worker.Report.Name, worker.IsUsable ? cause : null));
    }

    private void ForEachLease(Worker worker, Action<Lease> action)
    {
        // Acting on one lease can end another.
        foreach (var lease in context.Leases.Of(worker).ToList().Where(lease => context.Leases.Holds(worker, lease.Job)))
        {
            action(lease);
        }
    }

    private void Check(Lease lease)
    {
        var (id, report) = (lease.Job.Batch.Id, lease.Worker.Report);
        if (report.Abandoned.FirstOrDefault(batch => batch.Id == id) is { } abandoned)
        {
            policyFor(lease.Job).Suspect(lease, abandoned.Cause);
            return;
        }

        if (report.Held.Any(batch => batch.Id == id))
        {
            lease.Confirm();
            return;
        }

        // A time-out in place of this would misfire whenever the scheduler lags.
        var hasSeenLaterOrders = report.Answered > lease.IssuedAfter;
        if (report.Leaving || lease.IsConfirmed || hasSeenLaterOrders)
        {
            policyFor(lease.Job).TakeBack(lease, report.Leaving ? "the worker is leaving" : "the worker does not hold it");
        }
    }
}
