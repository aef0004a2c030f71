using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <summary>
/// A graph with its items renumbered and its edges shuffled and flipped. The true top K are the first items, and the first end of
/// an edge is the stronger, so an estimator could otherwise succeed by the order of its input.
/// </summary>
internal sealed class Disguise
{
    // For each edge here, its index in the real graph; the complement of that if it is flipped.
    private readonly int[] sources;

    [MethodImpl(Kernel.Hot)]
    public Disguise(WeightedGraph weighted, RandomStream random)
    {
        var graph = weighted.Graph;
        (Alias, sources) = ([.. Enumerable.Range(0, graph.VertexCount)], [.. Enumerable.Range(0, graph.EdgeCount)]);
        random.Shuffle(Alias);
        random.Shuffle(sources);
        (First, Second, Weights) = (new int[sources.Length], new int[sources.Length], new double[sources.Length]);
        for (var edge = 0; edge < sources.Length; edge++)
        {
            var (source, flip) = (sources[edge], (int)((long)random.NextBits() >> 63));
            var (first, second) = (Alias[graph.First[source]], Alias[graph.Second[source]]);
            var swap = (first ^ second) & flip;
            (First[edge], Second[edge], Weights[edge], sources[edge]) = (first ^ swap, second ^ swap, weighted.Weights[source], source ^ flip);
        }
    }

    /// <summary>Each real item's number here.</summary>
    public int[] Alias { get; }

    public int[] First { get; }

    public int[] Second { get; }

    public double[] Weights { get; }

    /// <summary>Without a branch, which would be guessed wrong for every other edge.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] Shares(ReadOnlySpan<double> real)
    {
        var shares = GC.AllocateUninitializedArray<double>(sources.Length);
        for (var edge = 0; edge < shares.Length; edge++)
        {
            var flip = sources[edge] >> 31;
            shares[edge] = Math.Abs(real[sources[edge] ^ flip] + flip);
        }

        return shares;
    }
}
