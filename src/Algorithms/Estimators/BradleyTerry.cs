using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Estimators;

/// <summary>The weighted maximum likelihood estimator of the Bradley–Terry model.</summary>
public static class BradleyTerry
{
    /// <summary>Fits scores on the natural-log scale, with mean zero, to a gradient of 1e-10.</summary>
    /// <param name="graph">The compared pairs, and the weight of each in the loss.</param>
    /// <param name="shares">For each edge, the share of its comparisons that its first vertex won.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    /// <returns>The scores; null if no MLE exists, because the wins on positively weighted edges are not strongly connected.</returns>
    /// <exception cref="ArgumentException">There is not one share in [0, 1] for each edge.</exception>
    public static double[]? Fit(WeightedGraph graph, ReadOnlySpan<double> shares, CancellationToken cancellation = default)
    {
        var copy = shares.ToArray();
        if (copy.Length != graph.Graph.EdgeCount || !AreShares(copy))
        {
            throw new ArgumentException($"Give one share from 0 to 1 for each of the {graph.Graph.EdgeCount} edges.", nameof(shares));
        }

        var data = new Comparisons(graph, copy);
        return data.IsStronglyConnected() ? new NewtonSolver(graph).Fit(data.Wins, ridge: 0, new(null, cancellation)).Scores : null;
    }

    /// <summary>The sum of squares catches a NaN, which comparisons would let through.</summary>
    private static bool AreShares(double[] values) =>
        values.Length == 0 || (Vectors.Extremes(values) is ( >= 0, <= 1) && !double.IsNaN(Vectors.Dot(values, values)));
}
