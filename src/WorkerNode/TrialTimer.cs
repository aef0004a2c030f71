using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Studies.Planning;

namespace TopK.WorkerNode;

/// <summary>Times a few real trials of a graph setting, on all threads at once: those that share a core or its memory slow each other down.</summary>
/// <param name="memoryBytes">What the timed trials may take between them.</param>
public sealed class TrialTimer(StudyDefinition study, FileCache files, int threads, long memoryBytes, CancellationToken cancellation)
{
    private const double LargestTimedSize = 300_000;
    private const double EnoughSeconds = 0.2;
    private const int MostReplicates = 64, MostCells = 4;

    private bool isWarm;

    public TrialTime Time(IReadOnlyList<Point> points)
    {
        var cells = Enumerable.Range(0, Math.Min(points.Count, MostCells))
            .Select(i => points[i * (points.Count - 1) / Math.Max(1, Math.Min(points.Count, MostCells) - 1)])
            .Select(point => point with { Cell = Shrink(point.Cell) })
            .ToList();
        var trialBytes = TrialSizer.PeakBytes(cells[0].Cell, TrialSizer.Reweightings(cells.SelectMany(point => point.Estimators)));
        var atOnce = (int)Math.Clamp(memoryBytes / trialBytes, 1, Math.Min(threads, Environment.ProcessorCount));
        var results = Enumerable.Range(0, atOnce).Select(thread => Task.Factory.StartNew(
            () => RunAWhile(cells, firstReplicate: thread * MostReplicates), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        var timed = Task.WhenAll(results).GetAwaiter().GetResult().SelectMany(ofThread => ofThread).ToList();
        isWarm = true;
        var fits = cells.Sum(point => point.Estimators.Length);
        return new(timed.Average(result => result.GraphSeconds), timed.Average(result => result.FitSeconds) / fits, SizeOf(cells[0].Cell));
    }

    private List<BatchResult> RunAWhile(List<Point> cells, int firstReplicate)
    {
        var batch = Batches.OfReplicate(study, firstReplicate, cells.Select(point => (point.Cell, point.Estimators.AsEnumerable())));
        var timed = new List<BatchResult>();
        for (; timed.Count < MostReplicates && timed.Sum(result => result.GraphSeconds + result.FitSeconds) < EnoughSeconds; batch.From++)
        {
            var result = BatchRunner.Run(batch, files, new Compute(null, cancellation));
            var timesTheCompiler = !isWarm && batch.From == firstReplicate && result.GraphSeconds < 5;
            if (!timesTheCompiler)
            {
                timed.Add(result);
            }
        }

        return timed;
    }

    private double SizeOf(Cell cell) => StudyEstimate.Size(GraphSetting.Of(cell, study.Settings));

    /// <summary>A large graph is timed at a smaller n with the same mean degree, since the work is nearly linear in the edges.</summary>
    private Cell Shrink(Cell cell)
    {
        // Nothing is known of how a user's code scales, and a real graph has one size.
        while (study.Files.IsEmpty && SizeOf(cell) > LargestTimedSize && Halve(cell) is var half && CanCompute(half))
        {
            cell = half;
        }

        return cell;
    }

    private static Cell Halve(Cell cell) => cell
        .With(GridKeys.N, cell.N / 2)
        .With(GridKeys.P, Math.Min(2 * cell.P, Math.Max(cell.P, 0.25m)))
        .With(GridKeys.K, Math.Max(1, Math.Min(cell.K, cell.N / 2 - 2)));

    private static bool CanCompute(Cell cell) =>
        Catalog.Adversaries.Create(cell.Adversary).Objection(cell.N) is null
        && Catalog.Scores.Create(cell.Scores).Objection(cell.N, cell.K, (double)cell.Delta) is null;
}
