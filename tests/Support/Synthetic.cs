using TopK.Algorithms.Numerics;

namespace TopK.Tests.Support;

/// <summary>Results from a known response in place of real trials, for tests of what is done with them.</summary>
internal static class Synthetic
{
    public static double Uniform(long seed, Cell cell, string estimator, int replicate) => Uniforms(seed, cell, estimator)(replicate);

    /// <summary>A draw for each replicate of a series.</summary>
    public static Func<int, double> Uniforms(long seed, Cell cell, string estimator)
    {
        var key = StreamKey.Of(seed).With(cell.N).With(cell.L).With((long)(cell.P * 1e9m)).With((long)(cell.Delta * 1e9m)).With(estimator.Length);
        return replicate => (key.With(replicate).Hash >> 11) / (double)(1UL << 53);
    }

    public static BatchResult Result(Batch batch, Func<Cell, string, int, bool> succeeds, double secondsPerFit = 1e-6) =>
        ResultBySeries(batch, (cell, estimator) => replicate => succeeds(cell, estimator, replicate), secondsPerFit);

    /// <param name="successes">Is called once for a series, so that what its replicates share is computed once.</param>
    public static BatchResult ResultBySeries(Batch batch, Func<Cell, string, Func<int, bool>> successes, double secondsPerFit = 1e-6)
    {
        var replicates = Enumerable.Range(batch.From, batch.Count).ToList();
        var recording = Recording.Of(batch.Metrics);
        var zeros = new double[recording.HasGraph ? batch.Count : 0];
        var result = batch.Answer(
            [new GraphFacts { Edges = { replicates.Select(_ => 100) }, Gap = { zeros }, MaxDegree = { zeros }, MaxWeight = { zeros } }],
            batch.Cells.Select(task => new CellResults { Cell = task.Cell, Truth = { Enumerable.Repeat(new Scores(), recording.KeepsEstimates ? 1 : 0) }, Series = { task.Estimators.Select(estimator => Series(Cell.From(task.Cell), estimator)) } }));
        result.FitSeconds = secondsPerFit * batch.Count * batch.Cells.Sum(task => task.Estimators.Count);
        return result;

        SeriesResults Series(Cell cell, string estimator) => new()
        {
            Estimator = estimator,
            Status = { replicates.Select(_ => TrialStatus.Ok) },
            Hits = { replicates.Select(successes(cell, estimator)).Select(hasSucceeded => hasSucceeded ? cell.K : 0) },
            Estimates = { Enumerable.Repeat(new EstimateData(), recording.KeepsEstimates ? batch.Count : 0) },
            Values = { new double[recording.Columns.Length * batch.Count] },
        };
    }

    /// <summary>Independent trials that succeed with the given probability.</summary>
    public static Func<Batch, BatchResult> Response(Func<Cell, double> chance, long seed = 0) => batch => ResultBySeries(batch, (cell, estimator) =>
    {
        var (draws, threshold) = (Uniforms(seed + batch.FixedSettings.Seed, cell, estimator), chance(cell));
        return replicate => draws(replicate) < threshold;
    });
}
