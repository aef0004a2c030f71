using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Ranking;

/// <summary>The weights of observed pairs or sets.</summary>
/// <param name="IsBlended">Whether 1 % of the weight was spread over all edges, because the best weights left no MLE.</param>
internal sealed record Reweighted(IWeightedEdges Before, ReweightResult Result, double Cap, bool IsBlended)
{
    public static Reweighted Of(IWeightedEdges counted, RankOptions options, Predicate<IWeightedEdges> leavesAnMle, CancellationToken cancellation)
    {
        var cap = options.MaxDegree ?? DegreeLimits.UsualCap(counted);
        var best = Reweighter.Reweight(counted, cap, options.Solver, cancellation);
        var leavesNoMle = options.Lambda == 0 && !leavesAnMle(best.Edges);
        return new(counted, leavesNoMle ? Blend(best, counted, cap, cancellation) : best, cap, IsBlended: leavesNoMle);
    }

    /// <summary>Mixes in weights that are positive on every edge. Both are feasible, so the mixture is, and it keeps 99 % of the gap.</summary>
    private static ReweightResult Blend(ReweightResult best, IWeightedEdges counted, double cap, CancellationToken cancellation)
    {
        double[] weights = [.. new DegreeLimits(counted, cap).EvenWeights().Select((even, edge) => 0.99 * best.Edges.Weights[edge] + 0.01 * even)];
        var mixed = counted.Edges.Weigh(weights);
        return new(mixed, new Lanczos(mixed.Laplacian, new(null, cancellation)).SpectralGap().Value, best.GapBefore, best.UpperBound, best.Rounds);
    }
}
