using System.Runtime.InteropServices;

namespace TopK.Algorithms.Graphs;

/// <summary>Grows a graph. It cannot remove an edge, which is what makes every adversary monotone.</summary>
internal sealed class GraphBuilder
{
    private readonly List<long> added = [];

    /// <param name="original">A graph whose edges run from the lower vertex to the higher, in increasing order.</param>
    public GraphBuilder(Graph original, Compute compute)
    {
        Original = original;
        Compute = compute;
    }

    public Graph Original { get; }

    public Compute Compute { get; }

    public int VertexCount => Original.VertexCount;

    public static Graph Draw(IBaseGraph model, int n, double p, RandomStream random, Compute compute)
    {
        var builder = new GraphBuilder(new Graph(n, Array.Empty<int>(), Array.Empty<int>()), compute);
        model.AddEdges(builder, p, random);
        return builder.Build();
    }

    /// <summary>Adds the pair unless it is there already.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Add(int a, int b) => added.Add(Pack(Math.Min(a, b), Math.Max(a, b)));

    /// <summary>Adds each pair within start … start + length − 1 with the given probability.</summary>
    public void AddRandomPairs(int start, int length, double probability, RandomStream random) =>
        AddRandomPairs([.. Enumerable.Range(start, length)], probability, random);

    /// <summary>Adds each pair of the members with the given probability.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddRandomPairs(int[] members, double probability, RandomStream random)
    {
        var picker = new RandomPicker(probability, random);
        for (var i = 0; i < members.Length; i++)
        {
            Compute.Cancellation.ThrowIfCancellationRequested();
            for (var j = i; picker.Advance(ref j, members.Length);)
            {
                Add(members[i], members[j]);
            }
        }
    }

    /// <summary>Joins the centre to each of from … to − 1 with the given probability.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddRandomStar(int centre, int from, int to, double probability, RandomStream random)
    {
        Compute.Cancellation.ThrowIfCancellationRequested();
        var picker = new RandomPicker(probability, random);
        for (var other = from - 1; picker.Advance(ref other, to);)
        {
            Add(centre, other);
        }
    }

    /// <summary>The original edges in their order, and then the new ones.</summary>
    [MethodImpl(Kernel.Hot)]
    public Graph Build()
    {
        var pairs = KeepNewPairs(CollectionsMarshal.AsSpan(added));
        if (pairs.IsEmpty)
        {
            return Original;
        }

        var kept = Original.EdgeCount;
        Buffer<int> first = Compute.Memory.Ints(kept + pairs.Length), second = Compute.Memory.Ints(kept + pairs.Length);
        Original.First.Span.CopyTo(first);
        Original.Second.Span.CopyTo(second);
        for (var i = 0; i < pairs.Length; i++)
        {
            (first[kept + i], second[kept + i]) = ((int)(pairs[i] >> 32), (int)pairs[i]);
        }

        return new Graph(VertexCount, first, second) { Memory = Compute.Memory };
    }

    [MethodImpl(Kernel.Hot)]
    private Span<long> KeepNewPairs(Span<long> pairs)
    {
        if (!IsSorted(pairs))
        {
            pairs.Sort();
        }

        int count = 0, edge = 0;
        var previous = -1L;
        foreach (var pair in pairs)
        {
            while (edge < Original.EdgeCount && Pack(Original.First[edge], Original.Second[edge]) < pair)
            {
                edge++;
            }

            if (pair != previous && (edge == Original.EdgeCount || Pack(Original.First[edge], Original.Second[edge]) != pair))
            {
                pairs[count++] = pair;
            }

            previous = pair;
        }

        return pairs[..count];
    }

    [MethodImpl(Kernel.Hot)]
    private static bool IsSorted(ReadOnlySpan<long> pairs)
    {
        for (var i = 1; i < pairs.Length; i++)
        {
            if (pairs[i - 1] > pairs[i])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Kernel.Inline)]
    private static long Pack(int low, int high) => ((long)low << 32) | (uint)high;
}
