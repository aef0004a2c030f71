namespace TopK.Coordinator.Scheduling;

/// <summary>The trials that a study wants of one cell, estimator by estimator.</summary>
internal sealed class CellWork(Cell cell, GraphWork graphs)
{
    private readonly List<SeriesWork> series = [];

    public Cell Cell => cell;

    public GraphWork Graphs => graphs;

    public Progress Progress { get; private set; }

    public bool HasOpenWork => series.Exists(work => !work.Open.IsEmpty);

    /// <summary>The first open range of each estimator that has one.</summary>
    public IEnumerable<(int From, int To)> FirstOpenRanges => series.Where(work => !work.Open.IsEmpty).Select(work => work.Open.First);

    public void Want(string estimator, int from, int to, StudyLedger ledger)
    {
        if (Find(estimator) is not { } work)
        {
            series.Add(work = new(estimator));
        }

        var tally = ledger[new(cell, estimator)];
        work.Open.UnionWith(RangeSet.Of(from, to).Except(work.Wanted).Except(tally.Done).Except(tally.SetAside));
        work.Wanted.Add(from, to);
    }

    public void Close(string estimator, int from, int to) => Find(estimator)?.Open.Remove(from, to);

    public List<string> EstimatorsOpenFrom(int replicate) =>
        [.. series.Where(work => !work.Open.IsEmpty && work.Open.First.From == replicate).Select(work => work.Estimator)];

    public bool IsComplete(string estimator, StudyLedger ledger) =>
        Find(estimator) is { } work && work.Wanted.Except(ledger[new(cell, estimator)].Done).IsEmpty;

    /// <summary>What is wanted, and neither stored nor set aside.</summary>
    public IEnumerable<(string Estimator, RangeSet Replicates)> Pending(StudyLedger ledger) =>
        series.Select(work => (work.Estimator, Pending(work, ledger[new(cell, work.Estimator)])));

    public RangeSet Pending(string estimator, StudyLedger ledger) => Find(estimator) is { } work ? Pending(work, ledger[new(cell, estimator)]) : new();

    public RangeSet Open(string estimator) => Find(estimator)?.Open ?? new();

    /// <summary>Counts again, and returns the change.</summary>
    public Progress Recount(StudyLedger ledger)
    {
        var before = Progress;
        Progress = Count(ledger);
        return Progress - before;
    }

    public Progress Count(StudyLedger ledger)
    {
        RangeSet wanted = new(), missing = new(), failed = new(), pending = new();
        long pendingFits = 0;
        foreach (var work in series)
        {
            var tally = ledger[new(cell, work.Estimator)];
            var unfinished = Pending(work, tally);
            wanted.UnionWith(work.Wanted);
            missing.UnionWith(work.Wanted.Except(tally.Done));
            failed.UnionWith(tally.Failed.Intersect(work.Wanted));
            pending.UnionWith(unfinished);
            pendingFits += unfinished.Count;
        }

        return new(wanted.Count, wanted.Count - missing.Count, failed.Count, pending.Count, pendingFits);
    }

    private static RangeSet Pending(SeriesWork work, Tally tally) => work.Wanted.Except(tally.Done).Except(tally.SetAside);

    private SeriesWork? Find(string estimator) => series.Find(work => work.Estimator == estimator);

    private sealed class SeriesWork(string estimator)
    {
        public string Estimator => estimator;

        public RangeSet Wanted { get; } = new();

        /// <summary>Wanted, and neither stored, set aside nor part of a job.</summary>
        public RangeSet Open { get; } = new();
    }
}
