namespace TopK.Coordinator.Scheduling;

/// <summary>The invariants that span the scheduler's parts. They visit every cell, so the simulation checks them and production does not.</summary>
internal static class Audit
{
    public static void Check(IReadOnlyCollection<StudyRun> studies, WorkerPool workers, LeaseTable leases)
    {
        Invariant.Assert(workers.Threads == workers.All.Sum(worker => worker.UsableThreads), "the threads are those of the usable workers");
        foreach (var lease in leases.All)
        {
            var queue = lease.Job.Queue;
            Invariant.Assert(workers.Find(lease.Worker.Id) == lease.Worker, "only a known worker holds a lease");
            Invariant.Assert(studies.Any(study => study.Queue == queue) && queue.Find(lease.Job.Batch.Id) == lease.Job, "only a live job is leased");
        }

        foreach (var study in studies)
        {
            if (study.Queue is { } queue)
            {
                CheckJobs(queue, leases, study.IsIdle);
                CheckTrials(queue, study.IsIdle);
            }
        }
    }

    private static void CheckJobs(StudyQueue queue, LeaseTable leases, bool isIdle)
    {
        foreach (var job in queue.Jobs)
        {
            var isAtWork = queue.Waiting.Contains(job) || leases.Of(job).Count > 0;
            Invariant.Assert(isAtWork != queue.IsClosing(job), "a job is either at work or closing");
            Invariant.Assert(isAtWork || !isIdle, "a closing job has a write on its way");
        }
    }

    private static void CheckTrials(StudyQueue queue, bool isIdle)
    {
        var cells = queue.Work.Graphs.SelectMany(graphs => graphs.Cells).ToList();
        var counted = cells.Aggregate(default(Progress), (sum, cell) => sum + cell.Count(queue.Ledger));
        Invariant.Assert(counted == queue.Work.Progress, "the running counts are those of the ledger");

        var inJobs = queue.Jobs
            .SelectMany(job => job.Batch.Series(), (job, series) => (series, job.Batch))
            .ToLookup(entry => entry.series, entry => entry.Batch);
        foreach (var cell in cells)
        {
            foreach (var (estimator, pending) in cell.Pending(queue.Ledger))
            {
                var open = cell.Open(estimator);
                Invariant.Assert(open.Except(pending).IsEmpty, "only pending trials are open");
                var forgotten = inJobs[new(cell.Cell, estimator)]
                    .Aggregate(pending.Except(open), (rest, batch) => rest.Without(batch.From, batch.From + batch.Count));
                Invariant.Assert(forgotten.IsEmpty || !isIdle, "a pending trial is open, in a job, or on its way to the journal");
            }
        }
    }
}
