namespace TopK.Coordinator.Scheduling;

/// <summary>The work of the cells that share graphs, from which batches are cut.</summary>
internal sealed class SettingQueue(GraphSetting setting, SchedulerOptions options)
{
    private const int MaxCellsPerBatch = 1024;
    private const int FirstCellsPerBatch = 32;
    private const int Ramp = 8;

    // Below this, a batch costs more to send and store than to compute.
    private const double ShortestSeconds = 0.05;

    private long? peakBytes;

    public GraphSetting Setting => setting;

    public long PeakBytes => peakBytes ??= options.PeakBytes(setting);

    public List<CellWork> Cells { get; } = [];

    public HashSet<Job> Jobs { get; } = [];

    public BatchCost Cost { get; } = new();

    public Progress Progress { get; set; }

    /// <summary>What the sampling rule is likely to ask for after the pending fits.</summary>
    public long ForeseenFits { get; set; }

    public int TrialsSetAside { get; set; }

    /// <summary>Since when no worker has had the memory for it.</summary>
    public double? TooLargeSince { get; set; }

    /// <summary>Its place in the study's rotation, while it may have open work.</summary>
    public LinkedListNode<SettingQueue>? Turn { get; set; }

    public bool HasOpenWork => Cells.Exists(cell => cell.Series.Exists(series => !series.Open.IsEmpty));

    /// <summary>
    /// Cuts the lowest open replicates, for every series that lacks them, so that each graph is drawn once.
    /// Returns null if nothing is open within the window.
    /// </summary>
    /// <param name="fairShare">The most trials that leave enough of the study for the other threads.</param>
    /// <param name="seconds">How long the batch should take.</param>
    public Batch? Cut(long fairShare, double seconds)
    {
        var (from, to) = LowestOpenRange();
        to = (int)Math.Min(to, (Jobs.Count == 0 ? from : Math.Min(from, Jobs.Min(job => job.Batch.From))) + (long)options.Window);
        if (from >= to)
        {
            return null;
        }

        var tasks = Cells
            .Select(cell => (cell.Data, Series: cell.Series.FindAll(series => !series.Open.IsEmpty && series.Open.First.From == from)))
            .Where(task => task.Series.Count > 0)
            .ToList();
        var (cells, replicates) = Size(tasks.Count, tasks.Max(task => task.Series.Count), fairShare, seconds);
        var batch = new Batch { From = from, Count = Math.Min(replicates, to - from) };
        foreach (var (cell, series) in tasks.Take(cells))
        {
            series.ForEach(work => work.Open.Remove(from, from + batch.Count));
            batch.Cells.Add(new CellTask { Cell = cell, Estimators = { series.Select(work => work.Key.Estimator) } });
        }

        return batch;
    }

    /// <summary>Ends where one series has no more, or where another could join in.</summary>
    private (int From, int To) LowestOpenRange()
    {
        int from = int.MaxValue, to = int.MaxValue;
        foreach (var series in Cells.SelectMany(cell => cell.Series).Where(series => !series.Open.IsEmpty))
        {
            var first = series.Open.First;
            (from, to) = first.From < from ? (first.From, Math.Min(first.To, from))
                : (from, Math.Min(to, first.From == from ? first.To : first.From));
        }

        return (from, to);
    }

    private (int Cells, int Replicates) Size(int cells, int fitsPerCell, long fairShare, double seconds)
    {
        var mostCells = Math.Clamp(options.MaxFitsPerBatch / fitsPerCell, 1, MaxCellsPerBatch);
        if (!Cost.IsMeasured)
        {
            return ((int)Math.Min(Math.Min(mostCells, FirstCellsPerBatch), fairShare), 1);
        }

        // Splitting a replicate's cells repeats its graph. That is worth it to fill idle threads, or where the fits dwarf the graph.
        var perCell = Cost.PerFit * fitsPerCell;
        var byTime = Math.Max(2 * seconds, 10 * Cost.PerGraph) / perCell;
        var byShare = Math.Max(fairShare, Math.Max(ShortestSeconds, Cost.PerGraph) / perCell);
        var cellLimit = (int)Math.Clamp(Math.Min(byTime, byShare), 1, mostCells);
        if (cells > cellLimit)
        {
            return (cellLimit, 1);
        }

        var perReplicate = Cost.PerGraph + cells * perCell;
        var replicates = Math.Min(seconds / perReplicate, Math.Max((double)fairShare / cells, ShortestSeconds / perReplicate));
        return (cells, (int)Math.Max(1, Math.Min(replicates, Math.Min(Ramp * Cost.LargestBatch, options.MaxFitsPerBatch / (cells * fitsPerCell)))));
    }
}
