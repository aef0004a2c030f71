using System.Globalization;

namespace TopK.Coordinator.Scheduling;

/// <summary>Describes a study's progress, and says why there is none when there is none.</summary>
internal static class StatusReport
{
    private const int MaxProblems = 20;

    // Stands in until a setting is measured, so that an autoscaler sees a backlog with no worker running.
    private const double GuessedSecondsPerFit = 0.01;

    /// <summary>The status as far as a store alone can tell it.</summary>
    public static StudyStatus Stored(StudyLedger ledger) => Describe(ledger, new(ledger, new(Revision: 0, _ => 0)), StudyState.Unfinished);

    public static StudyStatus Live(StudyQueue queue, WorkerPool workers)
    {
        var status = Describe(queue.Ledger, queue.Demand, StudyState.Running);
        if (status.State != StudyState.Running)
        {
            return status;
        }

        var unfinished = queue.Demand.Settings.Where(setting => setting.Progress.Pending > 0).ToList();
        var measured = unfinished.FindAll(setting => setting.Cost.IsMeasured);
        var guess = measured.Count > 0 ? measured.Average(setting => setting.Cost.PerFitInAll) : GuessedSecondsPerFit;
        status.BacklogSeconds = queue.Demand.Settings.Sum(setting => (setting.Progress.PendingFits + setting.ForeseenFits) * (setting.Cost.IsMeasured ? setting.Cost.PerFitInAll : guess));
        if (Obstacle(unfinished, workers) is { } reason)
        {
            (status.State, status.Reason) = (StudyState.Waiting, reason);
        }
        else if (measured.Count > 0)
        {
            var share = (queue.LeaseCount + 1.0) / (workers.All.Sum(worker => worker.Leases.Count) + 1);
            status.SecondsLeft = status.BacklogSeconds / (share * workers.Threads);
        }

        return status;
    }

    public static string TooLarge(SettingQueue setting, long largestWorker) => string.Create(
        CultureInfo.InvariantCulture,
        $"a trial at n={setting.Setting.Shared.N}, p={setting.Setting.Shared.P.Text()} needs about {setting.PeakBytes / 1e6:N0} MB, and the largest worker has {largestWorker / 1e6:N0} MB");

    private static string? Obstacle(List<SettingQueue> unfinished, WorkerPool workers)
    {
        if (workers.Threads == 0)
        {
            return workers.All.FirstOrDefault(worker => worker.Refusal.Length > 0) is { } refused
                ? $"no worker is usable. {refused.Refusal}"
                : "no worker is connected";
        }

        var largest = workers.Usable.Max(worker => worker.Report.MemoryBytes);
        return unfinished.TrueForAll(setting => setting.PeakBytes > largest) ? TooLarge(unfinished[0], largest) : null;
    }

    private static StudyStatus Describe(StudyLedger ledger, StudyDemand demand, StudyState whileUnfinished) => new()
    {
        Name = ledger.Study.Name,
        State = demand.Progress.Pending == 0 ? StudyState.Finished : ledger.IsPaused ? StudyState.Paused : whileUnfinished,
        Cells = ledger.Study.Points.Length,
        TrialsDone = demand.Progress.Done,
        TrialsTotal = demand.Progress.Total,
        TotalMayGrow = ledger.Study.Rule.IsAdaptive && demand.Progress.Pending > 0,
        TrialsFailed = demand.Progress.Failed,
        TrialsSetAside = demand.Progress.SetAside,
        ComputeSeconds = ledger.ComputeSeconds,
        Revisions = { ledger.Revisions },
        Problems =
        {
            ledger.Failures.Where(_ => demand.Progress.Failed > 0).Select(failure => failure.Clone())
                .Concat(ledger.SetAsideByCause()).OrderByDescending(problem => problem.Count).Take(MaxProblems),
        },
    };
}
