namespace TopK.Coordinator.Scheduling;

/// <summary>The measured cost of a setting's trials, weighted towards recent batches.</summary>
internal sealed class BatchCost
{
    private const double Memory = 0.7;

    private double graphSeconds;
    private double graphs;
    private double fitSeconds;
    private double fits;

    public bool IsMeasured => graphs > 0;

    public int LargestBatch { get; private set; }

    /// <summary>In the batch that had the most. A user's extras can be of any size.</summary>
    public double EstimateBytesPerFit { get; private set; }

    public double PerGraph => graphSeconds / graphs;

    public double PerFit => fitSeconds / fits;

    /// <summary>The cost of a fit with its share of the graph, given how many fits one graph serves.</summary>
    public double PerFitInAll => (graphSeconds + fitSeconds) / fits;

    public double Of(Batch batch) => batch.Count * (PerGraph + PerFit * batch.Cells.Sum(task => task.Estimators.Count));

    public void Record(BatchResult result)
    {
        graphSeconds = Memory * graphSeconds + Math.Max(result.GraphSeconds, 1e-9);
        graphs = Memory * graphs + result.Count;
        fitSeconds = Memory * fitSeconds + Math.Max(result.FitSeconds, 1e-9);
        var fitsOfBatch = (double)result.Count * result.Cells.Sum(cell => cell.Series.Count);
        fits = Memory * fits + fitsOfBatch;
        EstimateBytesPerFit = Math.Max(EstimateBytesPerFit, result.EstimateBytes / fitsOfBatch);
        LargestBatch = Math.Max(LargestBatch, result.Count);
    }
}
