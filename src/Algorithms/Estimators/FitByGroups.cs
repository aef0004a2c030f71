using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Estimators;

/// <summary>
/// Scores for data that have no MLE. Within a group of mutual wins the data do determine the scores, so they are the estimator's own.
/// Only the distances between groups would run off to infinity, and only those feel a ridge.
/// </summary>
internal static class FitByGroups
{
    /// <param name="fitGroup">The estimator's centred scores of one group.</param>
    /// <param name="ridge">For each item of a group, on the group's mean.</param>
    public static double[] Scores(Comparisons data, Func<Comparisons, double[]> fitGroup, double ridge, CancellationToken cancellation)
    {
        var groups = data.Groups();
        var scores = new double[data.Weighted.Graph.VertexCount];
        foreach (var group in groups.Split(data.Weighted.Graph))
        {
            var own = fitGroup(Within(group, data));
            for (var member = 0; member < own.Length; member++)
            {
                scores[group.Vertices[member]] = own[member];
            }
        }

        var means = new GroupMeans(new WinsBetweenGroups(data, groups, scores), groups.Sizes(), ridge).Fit(cancellation);
        for (var item = 0; item < scores.Length; item++)
        {
            scores[item] += means[groups.Label[item]];
        }

        return scores;
    }

    [MethodImpl(Kernel.Hot)]
    private static Comparisons Within(Subgraph group, Comparisons data)
    {
        var (weights, shares) = (new double[group.Edges.Length], new double[group.Edges.Length]);
        var allWeights = data.Weighted.Weights;
        for (var edge = 0; edge < weights.Length; edge++)
        {
            weights[edge] = allWeights[group.Edges[edge]];
            shares[edge] = data.Shares[group.Edges[edge]];
        }

        return new(WeightedGraph.Own(group.Graph, weights), shares) { Ties = data.Ties is { } ties ? Array.ConvertAll(group.Edges, edge => ties[edge]) : null };
    }
}
