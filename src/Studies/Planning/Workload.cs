namespace TopK.Studies.Planning;

/// <summary>What some trials amount to.</summary>
public readonly record struct Workload
{
    public double Trials { get; init; }

    public double Fits { get; init; }

    public double Graphs { get; init; }

    /// <summary>Of the threads.</summary>
    public double Seconds { get; init; }

    /// <summary>For how long threads wait for the last trials of a stage, which the next depends on. Settings wait side by side.</summary>
    public double WaitingSeconds { get; init; }

    public double Batches { get; init; }

    /// <summary>Each estimator on each cell, once for every batch that has some of its trials.</summary>
    public double StoredSeries { get; init; }

    /// <summary>Each estimator on each cell.</summary>
    public double Series { get; init; }

    public double StoredBytes { get; init; }

    /// <summary>The part of the stored bytes that kept estimates take.</summary>
    public double EstimateBytes { get; init; }

    public static Workload operator +(Workload a, Workload b) => new()
    {
        Trials = a.Trials + b.Trials,
        Fits = a.Fits + b.Fits,
        Graphs = a.Graphs + b.Graphs,
        Seconds = a.Seconds + b.Seconds,
        WaitingSeconds = Math.Max(a.WaitingSeconds, b.WaitingSeconds),
        Batches = a.Batches + b.Batches,
        StoredSeries = a.StoredSeries + b.StoredSeries,
        Series = a.Series + b.Series,
        StoredBytes = a.StoredBytes + b.StoredBytes,
        EstimateBytes = a.EstimateBytes + b.EstimateBytes,
    };
}
