namespace TopK.Studies.Planning;

/// <summary>
/// What a local run takes in all: its trials, the coordinator's work on their results, and the report.
/// Only the trials are timed here. The other constants were fitted to the benchmark suite "shapes", on two cores.
/// </summary>
/// <param name="rest">What is still to be computed.</param>
/// <param name="whole">All of the study, which the coordinator holds and the report reads.</param>
public sealed class RunCost(Study study, Workload rest, Workload whole, int threads, long trialBytes)
{
    private const double StartSeconds = 0.8, PythonStartSeconds = 1;
    private const double SecondsPerBatch = 700e-6, SecondsPerStoredSeries = 10e-6, SecondsPerPlannedSeries = 25e-6;

    private const double FigureSeconds = 0.9, SecondsPerRow = 50e-6, SecondsPerValue = 60e-9, SecondsPerPairedValue = 8e-9, SecondsPerPairedRow = 1.2e-6;
    private const double SecondsPerSetting = 60e-6;
    private const double BytesPerRow = 200, BytesPerPairedRow = 120, BytesOfFigures = 1e6;

    private const double BaseBytes = 190e6, MemoryPerSeries = 1200, MemoryPerSetting = 2500, EmptyStoreBytes = 40e3;

    /// <summary>On one thread a stage's last trial keeps no other waiting.</summary>
    public double TrialSeconds => (rest.Seconds / threads) + (rest.WaitingSeconds * 0.6 * (1 - (1.0 / threads)));

    /// <summary>The threads that the trials keep busy, on average.</summary>
    public double BusyThreads => TrialSeconds > 0 ? rest.Seconds / TrialSeconds : threads;

    public double CoordinatorSeconds => StartSeconds + (study.Definition.HasCode ? PythonStartSeconds : 0)
        + (rest.Batches * SecondsPerBatch) + (rest.StoredSeries * SecondsPerStoredSeries) + (whole.Series * SecondsPerPlannedSeries);

    public double ReportSeconds => FigureSeconds + (whole.Series * SecondsPerRow) + (Settings * SecondsPerSetting)
        + (whole.Fits * ValuesPerFit * (SecondsPerValue + (PairsPerSeries * SecondsPerPairedValue))) + (PairedRows * SecondsPerPairedRow);

    public double Seconds => TrialSeconds + CoordinatorSeconds + ReportSeconds;

    public double MemoryBytes => BaseBytes + (whole.Series * MemoryPerSeries) + (Settings * MemoryPerSetting) + ((double)threads * trialBytes);

    public double StoredBytes => rest.StoredBytes + (rest.Fits == whole.Fits ? EmptyStoreBytes : 0);

    public double ReportBytes => BytesOfFigures + (whole.Series * BytesPerRow) + (PairedRows * BytesPerPairedRow);

    private double Settings { get; } = study.Points.Select(point => GraphSetting.Of(point.Cell, study.Settings)).Distinct().Count();

    private double ValuesPerFit => 2 + study.Recording.Columns.Length;

    /// <summary>The probes of two searches coincide only in their first stage.</summary>
    private double PairsPerSeries =>
        study.Points.Average(point => PairsAmong(point.Estimators) / point.Estimators.Length) * (study.Rule.ChoosesCells ? 0.3 : 1);

    private double PairedRows => whole.Series * PairsPerSeries * ValuesPerFit;

    private static double PairsAmong(ImmutableArray<ModelSpec> estimators) => estimators.Length <= Limits.FullyPaired
        ? estimators.Length * (estimators.Length - 1) / 2.0
        : (double)estimators.Length * estimators.DistinctBy(spec => spec.Kind).Count();
}
