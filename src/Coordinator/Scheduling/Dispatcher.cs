namespace TopK.Coordinator.Scheduling;

/// <summary>Chooses each worker's next job. Free threads go to the study that is furthest behind its share.</summary>
internal sealed class Dispatcher(SchedulerContext context, WorkerPool workers, FairShares shares, Func<IEnumerable<StudyQueue>> studies)
{
    // The one worker that gets nothing new, so that it can run a suspect batch alone.
    private Worker? draining;

    private LeaseTable Leases => context.Leases;

    /// <summary>Fills every idle thread before any worker gets a batch in reserve.</summary>
    public void FeedAll()
    {
        var candidates = Candidates();
        if (candidates.Count == 0)
        {
            return;
        }

        // Scarce work, such as a search's next stage or the copy of an overdue batch, should not go to a worker that has stalled.
        var inOrder = workers.All.Where(worker => worker.WantsWork).OrderByDescending(worker => worker.ProductiveAt).ToList();
        foreach (var inReserve in new[] { false, true })
        {
            foreach (var worker in inOrder.TakeWhile(_ => candidates.Exists(study => study.MayHaveWork)))
            {
                Feed(worker, candidates, inReserve);
            }
        }
    }

    public void Feed(Worker worker) => Feed(worker, Candidates(), inReserve: true);

    private List<StudyQueue> Candidates() => [.. studies().Where(study => study.MayHaveWork)];

    private void Feed(Worker worker, List<StudyQueue> candidates, bool inReserve)
    {
        while ((inReserve || worker.HasIdleThread) && worker.WantsWork && !MustDrain(worker, candidates))
        {
            if (Choose(worker, candidates) is not { } job)
            {
                return;
            }

            shares.NoteHandOut(job);
            job.Queue.HandOut(job, worker);
        }
    }

    private Job? Choose(Worker worker, List<StudyQueue> candidates)
    {
        var inTurn = candidates
            .Where(worker.CanRun)
            .OrderByDescending(study => worker.Load == 0 && HasSuspectFor(study, worker))
            .ThenBy(shares.Standing);
        foreach (var study in inTurn)
        {
            if ((LostJob(study, worker) ?? NewJob(study, worker) ?? CopyOfOverdueJob(study, worker)) is { } job)
            {
                return job;
            }

            // Filling the gap with another study's work would keep this one from ever getting its thread or its memory.
            if (study.MayHaveWork && (!worker.HasIdleThread || WaitsForMemory(study, worker)))
            {
                return null;
            }
        }

        return null;
    }

    private Job? LostJob(StudyQueue study, Worker worker) => study.Waiting.FirstOrDefault(job => Leases.Of(job).Count == 0 && Suits(job, worker));

    private Job? CopyOfOverdueJob(StudyQueue study, Worker worker) =>
        worker.HasIdleThread ? study.Waiting.FirstOrDefault(job => !Leases.Holds(worker, job) && Suits(job, worker)) : null;

    private Job? NewJob(StudyQueue study, Worker worker)
    {
        var freeBytes = worker.FreeBytes;
        foreach (var graphs in study.Work.InTurn())
        {
            if (!worker.HasIdleThread && !IsShort(graphs))
            {
                // It is this setting's turn, so let a thread fall idle for it.
                return null;
            }

            if (graphs.TrialBytes <= freeBytes && study.Cut(graphs, workers.Threads) is { } job)
            {
                return job;
            }
        }

        return null;
    }

    private bool Suits(Job job, Worker worker)
    {
        var fitsMemory = job.Batch.MemoryBytes <= worker.FreeBytes;
        var startsSoon = worker.HasIdleThread || IsShort(job.Graphs);
        var isAloneIfSuspect = !job.Batch.Isolated || worker.Load == 0;
        return fitsMemory && startsSoon && isAloneIfSuspect;
    }

    /// <summary>Only short batches may queue behind busy threads, or one worker would hoard what another could start.</summary>
    private bool IsShort(GraphWork graphs) => graphs.Cost.IsMeasured && graphs.Cost.PerGraph + graphs.Cost.PerFit < context.Options.BatchSeconds;

    /// <summary>Whether a suspect batch waits for a worker like this one to be empty.</summary>
    private bool HasSuspectFor(StudyQueue study, Worker worker) =>
        study.Waiting.Any(job => job.Batch.Isolated && Leases.Of(job).Count == 0 && job.Batch.MemoryBytes <= worker.Report.MemoryBytes);

    /// <summary>Whether the study is at a standstill, and this worker could serve it once some of its memory is free.</summary>
    private bool WaitsForMemory(StudyQueue study, Worker worker)
    {
        var freeBytes = worker.FreeBytes;
        bool FitsLater(GraphWork graphs) => graphs.TrialBytes > freeBytes && graphs.TrialBytes <= worker.Report.MemoryBytes;
        return Leases.Of(study).Count == 0 && study.Waiting.Select(job => job.Graphs).Concat(study.Work.InTurn()).Any(FitsLater);
    }

    private bool MustDrain(Worker worker, List<StudyQueue> candidates)
    {
        var anotherDrains = draining is { IsUsable: true } && draining != worker && workers.Find(draining.Id) == draining;
        if (anotherDrains)
        {
            return false;
        }

        draining = worker.Load > 0 && candidates.Exists(study => worker.CanRun(study) && HasSuspectFor(study, worker)) ? worker : null;
        return draining is not null;
    }
}
