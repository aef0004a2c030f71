using TopK.Studies.Files;

namespace TopK.Coordinator.Scheduling;

/// <summary>Tracks the workers, and takes work back from those that lose it or are lost.</summary>
internal sealed class WorkerPool(SchedulerContext context, IReadOnlyDictionary<string, StudyRun> studies)
{
    private readonly Dictionary<string, Worker> workers = [];

    public IReadOnlyCollection<Worker> All => workers.Values;

    public IEnumerable<Worker> Usable => workers.Values.Where(worker => worker.IsUsable);

    public int Threads { get; private set; }

    public Worker? Find(string id) => workers.GetValueOrDefault(id);

    /// <summary>Squares the leases with what the worker holds. Returns null for a report that a later one overtook.</summary>
    public Worker? Hear(WorkerReport report)
    {
        if (!workers.TryGetValue(report.Worker, out var worker))
        {
            worker = Admit(report);
        }
        else if (report.Sequence <= worker.Report.Sequence)
        {
            return null;
        }

        Threads -= worker.IsUsable ? worker.Report.Threads : 0;
        (worker.Report, worker.HeardAt) = (report, context.Now);
        Threads += worker.IsUsable ? report.Threads : 0;
        worker.Inherited = [.. report.Held.Where(batch => !batch.Finished && !context.Issued(batch.Id))];
        ForEachLease(worker, lease => Check(lease, worker));

        var unwanted = report.Held.Where(batch => !batch.Finished && context.Issued(batch.Id) && !worker.Leases.ContainsKey(batch.Id));
        context.Effects.Add(new Send(worker.Id, new Orders
        {
            Sequence = report.Sequence,
            Epoch = context.Epoch,
            Cancel = { unwanted.Select(batch => batch.Id) },
            Refusal = worker.Refusal,
        }));
        return worker;
    }

    public void Lose(Worker worker, string cause)
    {
        ForEachLease(worker, lease => studies[lease.Study.Name].Suspect(lease, worker, cause));
        workers.Remove(worker.Id);
        Threads -= worker.IsUsable ? worker.Report.Threads : 0;
        context.Effects.Add(new WorkerDeparted(worker.Id, worker.Report.Name, worker.IsUsable ? cause : null));
    }

    /// <param name="frozenSeconds">For how long the scheduler itself did not run, which is not the workers' silence.</param>
    public void LoseSilent(double frozenSeconds)
    {
        foreach (var worker in workers.Values.ToList())
        {
            worker.HeardAt = Math.Min(context.Now, worker.HeardAt + frozenSeconds);
            if (context.Now - worker.HeardAt > context.Options.SilenceSeconds)
            {
                Lose(worker, "the worker died or fell silent");
            }
        }
    }

    private static void ForEachLease(Worker worker, Action<Lease> action)
    {
        // Acting on one lease can withdraw another.
        foreach (var lease in worker.Leases.Values.ToList().Where(lease => worker.Leases.ContainsKey(lease.Job.Batch.Id)))
        {
            action(lease);
        }
    }

    private Worker Admit(WorkerReport report)
    {
        var refusal = report.Revision == context.Options.Revision ? ""
            : $"The worker has numerics revision {report.Revision}, and the coordinator {context.Options.Revision}. Run the same release of topk on both.";
        var worker = workers[report.Worker] = new(report, refusal) { ProductiveAt = context.Now };
        Threads += worker.IsUsable ? report.Threads : 0;
        context.Effects.Add(new WorkerJoined(report.Name, report.Threads, refusal));
        return worker;
    }

    private void Check(Lease lease, Worker worker)
    {
        var (id, report, study) = (lease.Job.Batch.Id, worker.Report, studies[lease.Study.Name]);
        if (report.Abandoned.FirstOrDefault(batch => batch.Id == id) is { } abandoned)
        {
            study.Suspect(lease, worker, abandoned.Cause);
        }
        else if (report.Held.Any(batch => batch.Id == id))
        {
            lease.IsConfirmed = true;
        }
        else if (report.Leaving || lease.IsConfirmed || report.Answered > lease.IssuedAfter)
        {
            // It has orders that were sent after the batch. A time-out in place of this would misfire whenever the scheduler lags.
            study.TakeBack(lease, worker, report.Leaving ? "the worker is leaving" : "the worker does not hold it");
        }
    }
}
