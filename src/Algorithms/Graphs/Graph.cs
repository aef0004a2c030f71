using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Graphs;

/// <summary>An immutable undirected graph on the vertices 0 … n − 1. Edges keep the order in which they were given.</summary>
public sealed class Graph : IEdges
{
    private Adjacency? adjacency;

    /// <summary>Builds a graph from pairs of vertices. A repeated pair is a parallel edge.</summary>
    /// <exception cref="ArgumentException">There are fewer than two vertices, or an edge is a self-loop or names no vertex.</exception>
    public Graph(int vertexCount, IEnumerable<(int A, int B)> edges)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(vertexCount, 2);
        var pairs = edges.ToArray();
        foreach (var (a, b) in pairs)
        {
            if (a == b || (uint)a >= vertexCount || (uint)b >= vertexCount)
            {
                throw new ArgumentException($"The edge ({a}, {b}) must join two different vertices from 0 to {vertexCount - 1}.", nameof(edges));
            }
        }

        VertexCount = vertexCount;
        First = Array.ConvertAll(pairs, pair => pair.A);
        Second = Array.ConvertAll(pairs, pair => pair.B);
    }

    internal Graph(int vertexCount, Buffer<int> first, Buffer<int> second)
    {
        VertexCount = vertexCount;
        First = first;
        Second = second;
    }

    /// <summary>The number of vertices, n.</summary>
    public int VertexCount { get; }

    /// <summary>The number of edges.</summary>
    public int EdgeCount => First.Length;

    /// <summary>The largest number of edges at a vertex.</summary>
    public int MaxDegree => Adjacency.Degree.Max();

    internal Buffer<int> First { get; }

    internal Buffer<int> Second { get; }

    /// <summary>Where its edges are, and so where whatever lives no longer than they do can go.</summary>
    internal TrialMemory Memory { get; init; } = TrialMemory.None;

    internal Adjacency Adjacency => adjacency ??= new Adjacency(this);

    int IEdges.LargestSize => 2;

    EdgeEnds IEdges.Ends => EdgeEnds.OfPairs(First, Second);

    /// <summary>The two ends of an edge.</summary>
    public (int A, int B) Edge(int index) => (First[index], Second[index]);

    IEdgeLaplacian IEdges.NewLaplacian() => new Laplacian(Adjacency);

    IWeightedEdges IEdges.Weigh(double[] weights, IEdgeLaplacian? spare) => WeightedGraph.Own(this, weights, (Laplacian?)spare);

    /// <summary>Frees the rows, which are built again if they are needed.</summary>
    internal void ReleaseAdjacency() => adjacency = null;
}
