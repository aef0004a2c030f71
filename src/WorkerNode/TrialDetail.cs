using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.WorkerNode;

/// <param name="Weight">From the reweighting, or NaN where no estimator uses one.</param>
/// <param name="IsAdded">Whether the adversary added it.</param>
public readonly record struct EdgeDetail(int A, int B, double WinsOfA, double Weight, bool IsAdded);

/// <summary>What happens inside one trial, of which a result keeps only the scores.</summary>
/// <param name="Truth">The centred true scores.</param>
/// <param name="Estimates">Each estimator's scores, in the order in which they were asked for.</param>
public sealed record TrialDetail(IEnumerable<EdgeDetail> Edges, IReadOnlyList<double> Truth, IReadOnlyList<IReadOnlyList<double>> Estimates)
{
    private const double MostEdgesDrawn = 1e6;

    /// <param name="estimators">Those that do not fail on it.</param>
    public static TrialDetail Of(
        FixedSettings settings, Cell cell, int replicate, IReadOnlyList<string> estimators, int threads, CancellationToken cancellation) =>
        ThreadTeam.Run(threads, compute => Of(settings, cell, replicate, [.. estimators.Select(Catalog.Estimators.Create)], compute), cancellation);

    /// <summary>The edges of replicate 0, or null if the graph is unknown to this release, or too large to draw again for a picture.</summary>
    public static IEnumerable<(int A, int B, bool IsAdded)>? FirstGraph(FixedSettings settings, Cell cell)
    {
        if (!Catalog.Adversaries.Knows(cell.Adversary) || GraphModel.ExpectedEdges(cell.N, cell.P, cell.Adversary) > MostEdgesDrawn)
        {
            return null;
        }

        var graph = new TrialGraph(TrialModels.Graph(settings, cell), replicate: 0, Compute.Serial);
        return Enumerable.Range(0, graph.Full.EdgeCount).Select(edge => (graph.Full.First[edge], graph.Full.Second[edge], edge >= graph.Original.EdgeCount));
    }

    private static TrialDetail Of(FixedSettings settings, Cell cell, int replicate, List<IEstimator> estimators, Compute compute)
    {
        var model = TrialModels.Graph(settings, cell);
        var graph = new TrialGraph(model, replicate, compute);
        var outcomes = TrialModels.Outcomes(model, cell);
        var trial = new Trial(graph, outcomes, compute);
        var isReweighted = estimators.Exists(estimator => estimator.View == GraphView.Reweighted);
        var weighted = isReweighted ? graph.View(GraphView.Reweighted).Weighted : null;
        var edges = Enumerable.Range(0, graph.Full.EdgeCount).Select(edge => new EdgeDetail(
            graph.Full.First[edge],
            graph.Full.Second[edge],
            Math.Round(trial.Shares[edge] * cell.L),
            weighted?.Weights[edge] ?? double.NaN,
            IsAdded: edge >= graph.Original.EdgeCount));
        return new(edges, outcomes.Truth, [.. estimators.Select(estimator => trial.Fit(estimator).Scores)]);
    }
}
