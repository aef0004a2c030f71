using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Studies.Keys;

namespace TopK.WorkerNode.Estimates;

/// <param name="Size">The size of the graph that was timed.</param>
public readonly record struct TrialTime(double PerGraph, double PerFit, double Size);

/// <summary>Times a few real trials of a graph setting.</summary>
public sealed class TrialTimer(StudyData study, FileCache files, CancellationToken cancellation)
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
        var batch = Batches.OfReplicate(study, 0, cells.Select(point => (point.Cell, point.Estimators.AsEnumerable())));
        double graphSeconds = 0, fitSeconds = 0, replicates = 0;
        while (replicates < MostReplicates && graphSeconds + fitSeconds < EnoughSeconds)
        {
            var result = BatchRunner.Run(batch, files, new Compute(null, cancellation));
            batch.From++;

            // The very first trial times the compiler.
            if (isWarm || result.GraphSeconds > 5)
            {
                (graphSeconds, fitSeconds, replicates) = (graphSeconds + result.GraphSeconds, fitSeconds + result.FitSeconds, replicates + 1);
            }

            isWarm = true;
        }

        return new(graphSeconds / replicates, fitSeconds / replicates / cells.Sum(point => point.Estimators.Length), SizeOf(cells[0].Cell));
    }

    private double SizeOf(Cell cell) => StudyEstimate.Size(GraphSetting.Of(cell, study.FixedSettings));

    /// <summary>A large graph is timed at a smaller n with the same mean degree, since the work is nearly linear in the edges.</summary>
    private Cell Shrink(Cell cell)
    {
        // Nothing is known of how a user's code scales, and a real graph has one size.
        while (study.Files.Count == 0 && SizeOf(cell) > LargestTimedSize && Halve(cell) is var half && CanCompute(half))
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
