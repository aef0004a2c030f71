using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Graphs;

/// <summary>The pairs that a trial compares, and any larger sets.</summary>
/// <param name="Counts">The multiple of L that each edge has. Null where that is 1 throughout.</param>
internal sealed record CountedGraph(Graph Graph, double[]? Counts = null)
{
    /// <summary>Among all edges, these come after the pairs.</summary>
    public CountedSets? Sets { get; init; }

    public int EdgeCount => Graph.EdgeCount + (Sets?.Length ?? 0);

    /// <summary>Parallel ones count.</summary>
    public double TotalCount => (Counts?.Sum() ?? Graph.EdgeCount) + (Sets?.Total ?? 0);

    /// <summary>All edges, weighted by their counts.</summary>
    public IWeightedEdges Weighted()
    {
        if (Sets is null)
        {
            return Counts is null ? new WeightedGraph(Graph) : WeightedGraph.Own(Graph, Counts);
        }

        var all = Graph.EdgeCount == 0 ? Sets : new CountedSets(ItemSets.OfPairs(Graph), Counts).Followed(Sets);
        return new WeightedSets(all.Sets, all.Counts);
    }

    /// <summary>These edges, followed by some pairs in their order. A pair that is here already becomes a parallel edge, with outcomes of its own.</summary>
    public CountedGraph Followed(IEnumerable<KeyValuePair<(int Low, int High), double>> counted)
    {
        var added = counted.OrderBy(pair => pair.Key).ToList();
        int[] first = [.. Graph.First, .. added.Select(pair => pair.Key.Low)], second = [.. Graph.Second, .. added.Select(pair => pair.Key.High)];
        return new(new(Graph.VertexCount, first, second), [.. CountsUpTo(Graph.EdgeCount), .. added.Select(pair => pair.Value)]);
    }

    /// <summary>A graph that starts with these edges. Its later ones count once.</summary>
    public CountedGraph GrownTo(Graph larger) => new(larger, Counts is null ? null : [.. CountsUpTo(larger.EdgeCount)]);

    private IEnumerable<double> CountsUpTo(int edges) => (Counts ?? []).Concat(Enumerable.Repeat(1.0, edges - (Counts?.Length ?? 0)));
}
