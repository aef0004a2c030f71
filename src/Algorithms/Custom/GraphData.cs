using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Custom;

/// <summary>The graph that an adversary sees.</summary>
public sealed class GraphData
{
    private readonly Graph graph;

    // A copy, since a user's code may keep this beyond the trial's memory.
    internal GraphData(Graph graph, ItemSets? sets, double p)
    {
        (this.graph, P) = (new(graph.VertexCount, graph.First.Span.ToArray(), graph.Second.Span.ToArray()), p);
        Sets = [.. sets?.All() ?? []];
    }

    /// <summary>The number of items.</summary>
    public int N => graph.VertexCount;

    /// <summary>The chance with which each pair was drawn; of a real graph, the share of pairs that it has.</summary>
    public double P { get; }

    /// <summary>The stronger end of each edge.</summary>
    public ReadOnlySpan<int> A => graph.First;

    /// <summary>The weaker end of each edge.</summary>
    public ReadOnlySpan<int> B => graph.Second;

    /// <summary>The sets of items that it has beside those edges.</summary>
    public IReadOnlyList<int[]> Sets { get; }
}
