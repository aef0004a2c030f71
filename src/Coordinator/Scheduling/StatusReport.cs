namespace TopK.Coordinator.Scheduling;

/// <summary>Describes a study's progress, and says why there is none when there is none.</summary>
public static class StatusReport
{
    private const int MaxProblems = 20;

    // Stands in until a setting is measured, so that an autoscaler sees a backlog with no worker running.
    private const double GuessedSecondsPerFit = 0.01;

    /// <summary>The status as far as a store alone can tell it.</summary>
    public static StudyStatus Stored(StudyLedger ledger) => Describe(ledger, new StudyWork(ledger, _ => 0), StudyState.Unfinished);

    public static StudyStatus Unreadable(string name, string defect) => new() { Name = name, State = StudyState.Unreadable, Reason = defect };

    internal static StudyStatus Live(StudyQueue queue, WorkerPool workers, FairShares shares)
    {
        var status = Describe(queue.Ledger, queue.Work, StudyState.Running);
        if (status.State != StudyState.Running)
        {
            return status;
        }

        if (!queue.IsServedHere)
        {
            (status.State, status.Reason) = (StudyState.Unfinished, "this run computes another study");
            return status;
        }

        (status.Share, status.SilentSeconds) = (shares.RecentShare(queue), queue.SilentSeconds);
        status.UsualSilenceSeconds = workers.Threads > 0 ? 3 * shares.LongestBatchSeconds : 0;
        var unfinished = queue.Work.Graphs.Where(graphs => graphs.Progress.Pending > 0).ToList();
        var usualFit = unfinished.Where(graphs => graphs.Cost.IsMeasured).Average(graphs => (double?)graphs.Cost.PerFitInAll);
        double SecondsPerFit(GraphWork graphs) => graphs.Cost.IsMeasured ? graphs.Cost.PerFitInAll : usualFit ?? GuessedSecondsPerFit;

        // More workers like the present ones would not help with what these cannot run.
        var largestRunnable = workers.Threads == 0 ? long.MaxValue : workers.LargestFor(queue);
        double BacklogPerFit(GraphWork graphs) => graphs.TrialBytes <= largestRunnable ? SecondsPerFit(graphs) : 0;
        status.BacklogSeconds = unfinished.Sum(graphs => graphs.Progress.Fits.Pending * BacklogPerFit(graphs))
            + queue.Work.LikelyMore.Sum(stages => stages.Fits * BacklogPerFit(stages.Graphs));
        if (Obstacle(queue, unfinished, workers) is { } reason)
        {
            (status.State, status.Reason) = (StudyState.Waiting, reason);
        }
        else if (usualFit is not null)
        {
            status.SecondsLeft = status.BacklogSeconds / (shares.DueShare(queue) * workers.Threads);
        }

        return status;
    }

    internal static string Replaced(StudyQueue earlier) =>
        $"This replaces another definition of '{earlier.Name}', with {Words.Count(earlier.Ledger.Study.Points.Length, "cell")} "
        + $"and {Words.Number(earlier.Work.Progress.Done)} of {Words.Count(earlier.Work.Progress.Total, "trial")} done. Its trials stay stored.";

    internal static string TooLarge(GraphWork graphs, long largestWorker) =>
        $"a trial at n={graphs.Setting.Shared[GridKeys.N]}, p={graphs.Setting.Shared[GridKeys.P]} needs about {Words.Number(graphs.TrialBytes / 1e6)} MB, "
        + $"and the largest worker has {Words.Number(largestWorker / 1e6)} MB";

    internal static string WhyNoneCanRun(StudyQueue queue, WorkerPool workers) => WhyNot(workers.Usable.MinBy(worker => worker.Lacks(queue).Count())!, queue);

    private static string? Obstacle(StudyQueue queue, List<GraphWork> unfinished, WorkerPool workers)
    {
        if (workers.Threads == 0)
        {
            return "no worker is connected";
        }

        if (workers.LargestFor(queue) is not { } largest)
        {
            return WhyNoneCanRun(queue, workers);
        }

        return unfinished.TrueForAll(graphs => graphs.TrialBytes > largest) ? TooLarge(unfinished[0], largest) : null;
    }

    private static string WhyNot(Worker nearest, StudyQueue queue) => nearest.Lacks(queue).FirstOrDefault() switch
    {
        null => $"no connected worker can load its code. On {nearest.Report.Name}: {nearest.WhyNotLoaded(queue)}",
        var ability when Abilities.OfCode.Contains(ability) && !nearest.Report.Abilities.Contains(Abilities.Python) =>
            "no connected worker may run its code. Start one with --allow-code",
        var ability => $"no connected worker has {ability}. Add one of a newer release of topk",
    };

    private static StudyStatus Describe(StudyLedger ledger, StudyWork work, StudyState whileUnfinished)
    {
        var progress = work.Progress;
        var stateIfUnfinished = ledger.Outline.IsPaused ? StudyState.Paused : whileUnfinished;
        return new()
        {
            Name = ledger.Study.Name,
            State = progress.Pending == 0 ? StudyState.Finished : stateIfUnfinished,
            Cells = ledger.Study.Points.Length,
            TrialsDone = progress.Done,
            TrialsTotal = progress.Total,
            TotalMayGrow = ledger.Study.Rule.IsAdaptive && progress.Pending > 0,
            TrialsFailed = progress.Failed,
            TrialsSetAside = progress.SetAside,
            FitsDone = progress.Fits.Done,
            FitsTotal = progress.Fits.Total,
            FitsLackingMetrics = progress.Fits.LackingMetrics,
            ComputeSeconds = ledger.Outline.ComputeSeconds,
            LaterRevision = ledger.Study.Settings.ToData().LaterRevision,
            Revisions = { ledger.Outline.Revisions },
            HasCode = ledger.Study.Definition.HasCode,
            Damage = ledger.Outline.DamageNotice ?? "",
            Fingerprint = ledger.Study.Fingerprint,
            Warnings = { work.Causes.Warnings.Take(MaxProblems).Select(warning => warning.ToProblem()) },
            Runtimes = { ledger.Outline.Runtimes },
            Priority = (double)ledger.Outline.Definition.Priority,
            IsDelivered = ledger.Outline.Delivery is not null,
            Doubt = ledger.Outline.DoubtNotice ?? "",
            Witnesses = { progress.Pending == 0 ? ledger.Witnesses.Of(ledger.Study, [.. ledger.Study.Definition.UsedFiles]) : [] },
            Code = { ledger.Study.CodeHashes },
            Problems = { work.Causes.Problems.Take(MaxProblems).Select(problem => problem.ToProblem()) },
        };
    }
}
