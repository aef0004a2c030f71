namespace TopK.Coordinator.Scheduling;

/// <summary>Gives free threads to the study that has the fewest.</summary>
internal sealed class Dispatcher(SchedulerContext context, WorkerPool workers, Func<IEnumerable<StudyQueue>> studies)
{
    private long served;

    // The one worker that gets nothing new, so that it can run a suspect batch alone.
    private Worker? draining;

    /// <summary>Fills every idle thread before any worker gets a batch in reserve.</summary>
    public void FeedAll(IReadOnlyCollection<Worker> inOrder)
    {
        var candidates = studies().Where(study => study.MayHaveWork).ToList();
        foreach (var inReserve in new[] { false, true })
        {
            foreach (var worker in inOrder.TakeWhile(_ => candidates.Exists(study => study.MayHaveWork)))
            {
                Feed(worker, candidates, inReserve);
            }
        }
    }

    public void Feed(Worker worker) => Feed(worker, [.. studies().Where(study => study.MayHaveWork)], inReserve: true);

    private void Feed(Worker worker, List<StudyQueue> candidates, bool inReserve)
    {
        while ((inReserve || worker.HasIdleThread) && worker.WantsWork && !MustDrain(worker, candidates) && FeedOne(worker, candidates))
        {
        }
    }

    private bool FeedOne(Worker worker, List<StudyQueue> candidates)
    {
        foreach (var study in candidates.OrderByDescending(study => worker.Load == 0 && study.NeedsEmptied(worker)).ThenBy(study => (study.LeaseCount, study.LastServed)))
        {
            if (study.Take(worker, workers.Threads) is { } job)
            {
                study.LastServed = ++served;
                study.Lease(job, worker, context.Now);
                context.Effects.Add(new Send(worker.Id, job.Batch));
                return true;
            }

            // Filling the gap with another study's work would keep this one from ever getting its thread or its memory.
            if (study.MayHaveWork && (!worker.HasIdleThread || study.WaitsForMemory(worker)))
            {
                return false;
            }
        }

        return false;
    }

    private bool MustDrain(Worker worker, List<StudyQueue> candidates)
    {
        if (draining is not null && draining != worker && draining.IsUsable && workers.Find(draining.Id) == draining)
        {
            return false;
        }

        draining = worker.Load > 0 && candidates.Exists(study => study.NeedsEmptied(worker)) ? worker : null;
        return draining is not null;
    }
}
