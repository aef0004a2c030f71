using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.WorkerNode;

/// <summary>Computes a trial for its inside, and not for its result.</summary>
public static class TrialInspector
{
    private const double MostEdgesDrawn = 1e6;

    /// <param name="trial">One replicate of one cell, with estimators that do not fail on it.</param>
    public static TrialDetail DetailOf(Batch trial, FileCache files, int threads, CancellationToken cancellation)
    {
        using var models = new TrialModels(trial, files, cancellation);
        return ThreadTeam.Run(threads, compute => Of(trial, models, compute), cancellation);
    }

    /// <summary>The edges of replicate 0. Null if drawing them would run a user's code, or is too much work for a picture.</summary>
    public static IEnumerable<(int A, int B, bool IsAdded)>? FirstGraph(StudyDefinition study, Cell cell)
    {
        var (baseGraph, adversary) = (cell.Model(GridKeys.Graph), cell.Model(GridKeys.Adversary));
        var knowsGraph = baseGraph.Source == ModelSource.Data || (baseGraph.IsBuiltIn && Catalog.Graphs.Find(baseGraph.Text) is not null);
        var knowsAdversary = adversary.IsBuiltIn && Catalog.Adversaries.Find(adversary.Text) is not null;
        if (!knowsGraph || !knowsAdversary || TrialSizer.ExpectedEdges(cell.N, cell.P, adversary) > MostEdgesDrawn)
        {
            return null;
        }

        using var files = FileCache.Of(study);
        using var models = new TrialModels(new Batch().Of(study), files, CancellationToken.None);
        var graph = new TrialGraph(models.Graph(cell), replicate: 0, Compute.Serial);
        return Enumerable.Range(0, graph.Full.EdgeCount).Select(edge => (graph.Full.First[edge], graph.Full.Second[edge], edge >= graph.Original.EdgeCount));
    }

    private static TrialDetail Of(Batch batch, TrialModels models, Compute compute)
    {
        var (cell, estimators) = (Cell.From(batch.Cells[0].Cell), batch.Cells[0].Estimators.Select(GridKeys.Estimator.Model).Select(models.Estimator).ToList());
        var model = models.Graph(cell);
        var graph = new TrialGraph(model, batch.From, compute);
        var outcomes = models.Outcomes(model, cell);
        var trial = new Trial(graph, outcomes, compute);
        var (seen, pairs) = (trial.Observed, trial.Pooled.Pairs);
        var weighted = estimators.Find(estimator => estimator.View.IsReweighted) is { } first ? seen.View(first.View).Weighted : null;
        double Wins(int edge, double share) => Math.Round(share * pairs.CountOf(edge), 6);
        var edges = Enumerable.Range(0, seen.Full.EdgeCount).Select(edge => new EdgeDetail(
            seen.Full.First[edge],
            seen.Full.Second[edge],
            Wins(edge, pairs.Shares[edge]),
            Wins(edge, 1 - pairs.Shares[edge]),
            weighted?.Weights[edge] ?? double.NaN,
            IsAdded: edge >= seen.Original.EdgeCount));
        return new(edges, trial.Truth.Centred, [.. estimators.Select(estimator => trial.Run(estimator).Estimate.Scores)]);
    }
}
