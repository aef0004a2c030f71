namespace TopK.Reports.Trials;

/// <summary>One estimator's results on one cell of a batch, as the present definition reads them.</summary>
/// <param name="places">For each of the study's measures, its column or −1.</param>
/// <param name="failuresStand">False where they were retried, or a metric that the study no longer has may have caused them.</param>
internal sealed class StoredSeries(Cell cell, SeriesColumns columns, int[] places, bool failuresStand)
{
    private readonly SeriesColumns columns = columns;

    public Cell Cell => cell;

    public ref readonly SeriesColumns Columns => ref columns;

    public ModelSpec Estimator { get; } = GridKeys.Estimator.Model(columns.Estimator);

    public TrialStatus StatusOf(int trial) =>
        columns.StatusOf(trial) is var status && (failuresStand || status != TrialStatus.Failed) ? status : TrialStatus.SetAside;

    public double ValueOf(int measure, int trial) => places[measure] < 0 ? double.NaN : columns.ValueOf(places[measure], trial);
}

internal readonly struct StoredOutcomes(StoredSeries series) : ITrialOutcomes
{
    public int Count => series.Columns.Batch.Count;

    public TrialStatus StatusOf(int trial) => series.StatusOf(trial);

    public int HitsOf(int trial) => series.Columns.HitsOf(trial);
}
