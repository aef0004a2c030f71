using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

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
        var fitted = groups.Split(data.Weighted.Graph).Select(group => (group.Vertices, fitGroup(Within(group, data))));
        return Placed(fitted, groups, data, ridge, cancellation);
    }

    /// <summary>The same of rankings. The groups are placed by the pairs that those imply.</summary>
    public static double[] Scores(Rankings data, Func<Rankings, double[]> fitGroup, double ridge, CancellationToken cancellation)
    {
        var groups = MutualWins.Groups(data);
        var fitted = MutualWins.Split(data, groups).Select(group => (group.Items, fitGroup(group.Part)));
        return Placed(fitted, groups, BrokenPairs.Of(data, cancellation, groups).AsComparisons(data.StandIn), ridge, cancellation);
    }

    private static double[] Placed(
        IEnumerable<(int[] Items, double[] Scores)> fitted, Components groups, Comparisons data, double ridge, CancellationToken cancellation)
    {
        var scores = new double[groups.Label.Length];
        foreach (var (items, own) in fitted)
        {
            for (var member = 0; member < own.Length; member++)
            {
                scores[items[member]] = own[member];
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
