namespace TopK.Coordinator.Scheduling;

/// <summary>
/// Owns the account of the threads' time that each study with work has lately had. Whichever has had least for its priority is served first.
/// Old use fades, so a study that could not use its share for a while does not then take everything.
/// </summary>
internal sealed class FairShares(SchedulerContext context)
{
    // Use must be remembered for many turns of every study, or one with long trials would seem to be due too soon.
    private const double LeastMemorySeconds = 60, MemoryInTurns = 20;

    // A newcomer starts this far ahead of the others, so that a small study is done at once, and a large one does not shut them out.
    private const double HeadStartSeconds = 5;

    private readonly Dictionary<string, Account> accounts = [];

    /// <summary>Of the last batch of each study.</summary>
    public double LongestBatchSeconds => accounts.Values.Select(account => account.BatchSeconds).DefaultIfEmpty().Max();

    /// <summary>The lowest is served first. Batches that are under way count in full.</summary>
    public double Standing(StudyQueue study)
    {
        var account = AccountOf(study);
        return account.Level + (context.Leases.Of(study).Count * account.BatchSeconds / account.Priority);
    }

    public void NoteHandOut(Job job)
    {
        var cost = job.Graphs.Cost;
        AccountOf(job.Queue).BatchSeconds = cost.IsMeasured ? cost.Of(job.Batch) : context.Options.BatchSeconds;
    }

    /// <summary>Charges each study for the threads that it has now.</summary>
    public void Pass(double seconds, IEnumerable<StudyQueue> studies, IEnumerable<Worker> workers)
    {
        var active = studies.Where(study => study.IsActive).ToDictionary(study => study.Name);
        accounts.Keys.Where(name => !active.ContainsKey(name)).ToList().ForEach(name => accounts.Remove(name));

        // A worker's further batches only wait in reserve.
        var running = workers.SelectMany(worker => context.Leases.Of(worker).Take(worker.Report.Threads)).ToList();
        var priorities = accounts.Values.Sum(account => account.Priority);
        var longestTurn = accounts.Values.Select(account => account.BatchSeconds * priorities / account.Priority).DefaultIfEmpty().Max();
        var remembered = Math.Exp(-seconds / Math.Max(LeastMemorySeconds, MemoryInTurns * longestTurn));
        foreach (var account in accounts.Values)
        {
            account.UsedSeconds *= remembered;
            account.StartingLevel *= remembered;
        }

        foreach (var lease in running)
        {
            accounts.GetValueOrDefault(lease.Job.Queue.Name)?.UsedSeconds += seconds;
        }
    }

    /// <summary>Of the time that all studies with work have lately had.</summary>
    public double RecentShare(StudyQueue study)
    {
        var used = accounts.GetValueOrDefault(study.Name)?.UsedSeconds ?? 0;
        return used > 0 ? used / accounts.Values.Sum(account => account.UsedSeconds) : 0;
    }

    /// <summary>What it may expect while the others go on.</summary>
    public double DueShare(StudyQueue study)
    {
        var ofOthers = accounts.Where(other => other.Key != study.Name && other.Value.UsedSeconds > 0).Sum(other => other.Value.Priority);
        return study.Priority / (study.Priority + ofOthers);
    }

    private Account AccountOf(StudyQueue study)
    {
        if (!accounts.TryGetValue(study.Name, out var account))
        {
            var lowest = accounts.Values.Where(other => other.UsedSeconds > 0).Select(other => other.Level).DefaultIfEmpty().Min();
            account = accounts[study.Name] = new() { StartingLevel = lowest - HeadStartSeconds };
        }

        account.Priority = study.Priority;
        return account;
    }

    private sealed class Account
    {
        public double Priority { get; set; }

        public double UsedSeconds { get; set; }

        public double StartingLevel { get; set; }

        /// <summary>How long its last batch was expected to take.</summary>
        public double BatchSeconds { get; set; }

        public double Level => StartingLevel + (UsedSeconds / Priority);
    }
}
