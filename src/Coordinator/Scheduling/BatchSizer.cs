namespace TopK.Coordinator.Scheduling;

/// <summary>Decides how large a study's next batch may be.</summary>
/// <param name="hasCode">A user's model may take its whole time limit on each cell, and nothing is heard of it until its batch ends.</param>
/// <param name="mostFits">Bounds the bytes of a batch.</param>
internal readonly struct BatchSizer(SchedulerOptions options, long pendingTrials, int clusterThreads, bool hasCode, int mostFits)
{
    public const int MostCells = 1024;

    private const int MostCellsUnmeasured = 32;

    // A graph counts as cheap if its fits take this much longer.
    private const double FitTimePerGraphTime = 50;

    private const int Ramp = 8;

    // Below this, a batch costs more to send and store than to compute.
    private const double ShortestSeconds = 0.05;

    public int Window => options.Window;

    /// <summary>The most trials that leave enough of the study for the other threads.</summary>
    private long FairShare => Math.Max(1, (pendingTrials + clusterThreads - 1) / clusterThreads);

    private double Seconds => options.BatchSeconds * Math.Max(1, (double)clusterThreads / options.ThreadsAtFullRate);

    /// <param name="cells">How many cells lack the next replicate.</param>
    public (int Cells, int Replicates) Size(BatchCost cost, int cells, int fitsPerCell)
    {
        var cellsThatFit = Math.Clamp(mostFits / fitsPerCell, 1, MostCells);
        if (!cost.IsMeasured)
        {
            return ((int)Math.Min(Math.Min(cellsThatFit, hasCode ? 1 : MostCellsUnmeasured), FairShare), 1);
        }

        var cellLimit = (int)Math.Clamp(CellsWorthKeepingTogether(cost, fitsPerCell), 1, cellsThatFit);
        var taken = Math.Min(cells, cellLimit);
        return (taken, Replicates(cost, taken, fitsPerCell));
    }

    /// <summary>Splitting a replicate's cells repeats its graph. That is worth it to fill idle threads, or where the fits dwarf the graph.</summary>
    private double CellsWorthKeepingTogether(BatchCost cost, int fitsPerCell)
    {
        var perCell = cost.PerFit * fitsPerCell;
        var byTime = Math.Max(2 * Seconds, 10 * cost.PerGraph) / perCell;
        var byShare = Math.Max(FairShare, Math.Max(ShortestSeconds, cost.PerGraph) / perCell);
        var byBytes = Math.Max((double)Limits.UsualSeriesOfABatch / fitsPerCell, FitTimePerGraphTime * cost.PerGraph / perCell);
        return Math.Min(Math.Min(byTime, byShare), byBytes);
    }

    private int Replicates(BatchCost cost, int cells, int fitsPerCell)
    {
        var perReplicate = cost.PerGraph + cells * cost.PerFit * fitsPerCell;
        var byTime = Seconds / perReplicate;
        var byShare = Math.Max((double)FairShare / cells, ShortestSeconds / perReplicate);
        var byRamp = Ramp * cost.LargestBatch;
        var byBytes = mostFits / (cells * fitsPerCell);
        return (int)Math.Max(1, Math.Min(Math.Min(byTime, byShare), Math.Min(byRamp, byBytes)));
    }
}
