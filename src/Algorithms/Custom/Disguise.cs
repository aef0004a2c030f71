using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <summary>
/// A graph with its items renumbered and its edges shuffled and flipped. The true top K are the first items, and the first end of
/// an edge is the stronger, so an estimator could otherwise succeed by the order of its input.
/// </summary>
internal sealed class Disguise
{
    // For each edge here, its index in the real graph; the complement of that if it is flipped.
    private readonly int[] sources;

    public Disguise(WeightedGraph weighted, RandomStream random)
        : this(weighted.Graph, [.. Enumerable.Range(0, weighted.Graph.EdgeCount)], weighted.Weights, random)
    {
    }

    /// <param name="shown">The edges that it is to have.</param>
    /// <param name="weights">For every edge of the graph.</param>
    [MethodImpl(Kernel.Hot)]
    public Disguise(Graph graph, int[] shown, ReadOnlySpan<double> weights, RandomStream random)
    {
        Alias = DrawAliases(graph.VertexCount, random);
        sources = shown;
        random.Shuffle(sources);
        (First, Second, Weights) = (new int[sources.Length], new int[sources.Length], new double[sources.Length]);
        for (var edge = 0; edge < sources.Length; edge++)
        {
            var (source, flip) = (sources[edge], (int)((long)random.NextBits() >> 63));
            var (first, second) = (Alias[graph.First[source]], Alias[graph.Second[source]]);
            var swap = (first ^ second) & flip;
            (First[edge], Second[edge], Weights[edge], sources[edge]) = (first ^ swap, second ^ swap, weights[source], source ^ flip);
        }
    }

    private Disguise(CountedGraph rows)
    {
        (Alias, sources) = ([.. Enumerable.Range(0, rows.Graph.VertexCount)], [.. Enumerable.Range(0, rows.Graph.EdgeCount)]);
        (First, Second, Weights) = ([.. rows.Graph.First], [.. rows.Graph.Second], Array.ConvertAll(sources, row => rows.Counts?[row] ?? 1));
    }

    /// <summary>Each real item's number here.</summary>
    public int[] Alias { get; }

    public int[] First { get; }

    public int[] Second { get; }

    public double[] Weights { get; }

    /// <summary>Leaves everything in its place, for code that may know the truth.</summary>
    public static Disguise None(Observations data) => new(data.Rows);

    /// <summary>A value of each row that does not depend on which way round it is.</summary>
    public double[] ByRow(Func<int, double> valueOf) => Array.ConvertAll(sources, source => valueOf(source < 0 ? ~source : source));

    public double[] Of(ObservedColumn column)
    {
        if (column.Kind != ColumnKind.ByItem)
        {
            // Subtracting leaves no negative zero, whose sign would show that a row was turned.
            double Turned(double value) => column.Kind == ColumnKind.Signed ? 0 - value : value;
            return Array.ConvertAll(sources, source => source < 0 ? Turned(column.Values[~source]) : column.Values[source]);
        }

        var values = new double[Alias.Length];
        foreach (var (item, alias) in Alias.Index())
        {
            values[alias] = column.Values[item];
        }

        return values;
    }

    /// <summary>Shuffled and renumbered. The unranked rest are sorted, since they were drawn in their order or lie in the true one.</summary>
    public List<ObservedRanking> Of(Rankings rankings, RandomStream random)
    {
        List<RankingRow> rows = [.. rankings.Rows()];
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        random.Shuffle(order);
        return [.. order.Select(index =>
        {
            int[] items = [.. rows[index].Items.Select(item => Alias[item])];
            items.AsSpan(rows[index].Places).Sort();
            return new ObservedRanking(items, rows[index].Places, rankings.Counts[index], rankings.Weights[index]);
        })];
    }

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
