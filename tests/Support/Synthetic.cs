using TopK.Algorithms.Numerics;

namespace TopK.Tests.Support;

/// <summary>Results from a known response in place of real trials, for tests of what is done with them.</summary>
internal static class Synthetic
{
    public static double Uniform(long seed, Cell cell, string estimator, int replicate) =>
        (StreamKey.Of(seed).With(cell.N).With(cell.L).With((long)(cell.P * 1e9m)).With((long)(cell.Delta * 1e9m)).With(estimator.Length).With(replicate).Hash >> 11) / (double)(1UL << 53);

    public static BatchResult Result(Batch batch, Func<Cell, string, int, bool> succeeds, double secondsPerFit = 1e-6)
    {
        var replicates = Enumerable.Range(batch.From, batch.Count).ToList();
        var recording = new Recording(batch.Metrics.OrUsual());
        var zeros = new double[recording.HasGraph ? batch.Count : 0];
        var result = batch.Answer(
            [new GraphFacts { Edges = { replicates.Select(_ => 100) }, Gap = { zeros }, MaxDegree = { zeros }, MaxWeight = { zeros } }],
            batch.Cells.Select(task => new CellResults { Cell = task.Cell, Series = { task.Estimators.Select(estimator => Series(Cell.From(task.Cell), estimator)) } }));
        result.FitSeconds = secondsPerFit * batch.Count * batch.Cells.Sum(task => task.Estimators.Count);
        return result.InFormOfItsBatch();

        SeriesResults Series(Cell cell, string estimator) => new()
        {
            Estimator = estimator,
            Status = { replicates.Select(_ => TrialStatus.Ok) },
            Hits = { replicates.Select(replicate => succeeds(cell, estimator, replicate) ? cell.K : 0) },
            Values = { new double[recording.Columns.Length * batch.Count] },
        };
    }

    /// <summary>Independent trials that succeed with the given probability.</summary>
    public static Func<Batch, BatchResult> Response(Func<Cell, double> chance, long seed = 0) =>
        batch => Result(batch, (cell, estimator, replicate) => Uniform(seed + batch.FixedSettings.Seed, cell, estimator, replicate) < chance(cell));
}
