namespace TopK.Coordinator.Scheduling;

internal sealed class SeriesWork(SeriesKey key)
{
    public SeriesKey Key => key;

    public RangeSet Wanted { get; } = new();

    /// <summary>Wanted, and neither stored, set aside nor part of a job.</summary>
    public RangeSet Open { get; } = new();

    public RangeSet Pending(StudyLedger ledger) => Wanted.Except(ledger[key].Done).Except(ledger[key].SetAside);
}

/// <summary>The trials that a study wants of one cell.</summary>
internal sealed class CellWork(Cell cell)
{
    public CellData Data { get; } = cell.ToData();

    public List<SeriesWork> Series { get; } = [];

    public Progress Progress { get; private set; }

    public SeriesWork? Find(string estimator) => Series.Find(series => series.Key.Estimator == estimator);

    public void Want(string estimator, int from, int to, StudyLedger ledger)
    {
        if (Find(estimator) is not { } series)
        {
            Series.Add(series = new(new(cell, estimator)));
        }

        var tally = ledger[series.Key];
        series.Open.UnionWith(RangeSet.Of(from, to).Except(series.Wanted).Except(tally.Done).Except(tally.SetAside));
        series.Wanted.Add(from, to);
    }

    /// <summary>Counts again, and returns the change.</summary>
    public Progress Recount(StudyLedger ledger)
    {
        RangeSet wanted = new(), missing = new(), failed = new(), pending = new();
        long pendingFits = 0;
        foreach (var series in Series)
        {
            var tally = ledger[series.Key];
            var unfinished = series.Pending(ledger);
            wanted.UnionWith(series.Wanted);
            missing.UnionWith(series.Wanted.Except(tally.Done));
            failed.UnionWith(tally.Failed.Intersect(series.Wanted));
            pending.UnionWith(unfinished);
            pendingFits += unfinished.Count;
        }

        var before = Progress;
        Progress = new(wanted.Count, wanted.Count - missing.Count, failed.Count, pending.Count, pendingFits);
        return Progress - before;
    }
}
