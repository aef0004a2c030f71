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
        Alias = DrawAliases(graph.VertexCount, random);
        sources = [.. Enumerable.Range(0, graph.EdgeCount)];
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

    /// <summary>They are a stream's first draws, so all views of one trial's graph have the same.</summary>
    public static int[] DrawAliases(int items, RandomStream random)
    {
        int[] aliases = [.. Enumerable.Range(0, items)];
        random.Shuffle(aliases);
        return aliases;
    }

    /// <summary>Undoes the renumbering along each axis of an array that has an entry for every item.</summary>
    public double[] InTrueOrder(double[] values, int[] shape)
    {
        var stride = 1;
        foreach (var length in Enumerable.Reverse(shape))
        {
            if (length == Alias.Length)
            {
                var disguised = values;
                values = new double[disguised.Length];
                for (var place = 0; place < values.Length; place++)
                {
                    var item = place / stride % length;
                    values[place] = disguised[place + ((Alias[item] - item) * stride)];
                }
            }

            stride *= length;
        }

        return values;
    }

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
