using TopK.Studies;

namespace TopK.Bench;

/// <summary>Results of the real size and the real cost, made without computing. Recovery rises with L·Δ², so that searches end.</summary>
internal static class FakeResults
{
    // Near the costs measured for Figure 2.
    private const double SecondsPerGraph = 0.008, SecondsPerFit = 0.0007;

    public static BatchResult Of(Batch batch)
    {
        var noise = Enumerable.Range(0, batch.Count).Select(_ => 1 + Random.Shared.NextDouble()).ToArray();
        var graphs = new GraphFacts { Edges = { Enumerable.Repeat(5000, batch.Count) }, Gap = { noise }, MaxDegree = { noise }, MaxWeight = { noise } };
        var result = batch.Answer([graphs], batch.Cells.Select(task => ResultsOf(task, noise)));
        var scale = Math.Pow(Math.Min(Cell.From(batch.Cells[0].Cell).N, 200) / 200.0, 2);
        result.GraphSeconds = SecondsPerGraph * scale * batch.Count;
        result.FitSeconds = SecondsPerFit * scale * batch.Count * batch.Cells.Sum(task => task.Estimators.Count);
        return result;
    }

    private static CellResults ResultsOf(CellTask task, double[] noise)
    {
        var cell = Cell.From(task.Cell);
        var signal = cell.L * Math.Pow((double)cell.Delta, 2) / 2;
        var chance = 1 / (1 + Math.Pow(signal, -2.5));
        SeriesResults Series(string estimator) => new()
        {
            Estimator = estimator,
            Status = { new TrialStatus[noise.Length] },
            Hits = { noise.Select(_ => cell.K - (Random.Shared.NextDouble() < chance ? 0 : 1)) },
            Values = { noise, noise },
        };
        return new() { Cell = task.Cell, Series = { task.Estimators.Select(Series) } };
    }
}
