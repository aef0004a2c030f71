using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Graphs;

/// <summary>The graph that an adversary starts from. A share p of the pairs is expected to be in it.</summary>
internal interface IBaseGraph
{
    /// <summary>Its edges run from the lower item to the higher, in increasing order.</summary>
    CountedGraph Draw(int n, double p, RandomStream random, Compute compute);

    /// <summary>Why it cannot have this n and p, if it cannot.</summary>
    string? Objection(int n, double p) => null;

    /// <summary>The degree cap, if it has one of its own.</summary>
    double? Cap(int n, double p) => null;

    /// <summary>Of a graph that has sets in place of pairs. They size memory and time.</summary>
    IReadOnlyList<SetBatch> ExpectedSets(int n, double p) => [];
}

/// <summary>A base graph that adds its pairs to an empty one.</summary>
internal abstract class GrownGraph : IBaseGraph
{
    public CountedGraph Draw(int n, double p, RandomStream random, Compute compute)
    {
        var empty = new CountedGraph(new(n, Array.Empty<int>(), Array.Empty<int>()));
        var builder = new GraphBuilder(empty.Graph, compute);
        AddEdges(builder, p, random);
        return builder.BuildOn(empty);
    }

    public virtual string? Objection(int n, double p) => null;

    public virtual double? Cap(int n, double p) => null;

    public virtual IReadOnlyList<SetBatch> ExpectedSets(int n, double p) => [];

    protected abstract void AddEdges(GraphBuilder graph, double p, RandomStream random);
}

/// <summary>G(n, p), in time linear in its edges.</summary>
internal sealed class ErdosRenyi : GrownGraph
{
    public const string Name = "erdos-renyi";

    protected override void AddEdges(GraphBuilder graph, double p, RandomStream random) => graph.AddRandomPairs(0, graph.VertexCount, p, random);
}

/// <summary>Items have uniform places on a circle of length 1, and meet those within p/2.</summary>
internal sealed class Geometric : GrownGraph
{
    protected override void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var n = graph.VertexCount;
        var (places, items) = (new double[n], Enumerable.Range(0, n).ToArray());
        random.Fill(places);
        Array.Sort(places, items);
        double Onward(int place) => place < n ? places[place] : places[place - n] + 1;
        for (var own = 0; own < n; own++)
        {
            graph.Compute.Cancellation.ThrowIfCancellationRequested();
            for (var other = own + 1; other < own + n && Onward(other) - places[own] <= p / 2; other++)
            {
                graph.Add(items[own], items[other % n]);
            }
        }
    }
}

/// <summary>Each item falls in a uniform random block. Pairs across blocks have a share of the chance of those within one.</summary>
internal sealed class Blocks(int count, double ratio) : GrownGraph
{
    protected override void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var blocks = Enumerable.Range(0, graph.VertexCount).ToLookup(_ => random.NextBelow(count));
        var (within, across) = (Within(p), ratio * Within(p));
        graph.AddRandomPairs(0, graph.VertexCount, across, random);
        foreach (var block in blocks)
        {
            graph.AddRandomPairs([.. block], Adversaries.IAdversary.TopUp(across, within), random);
        }
    }

    public override string? Objection(int n, double p) => Within(p) > 1 + 1e-12
        ? FormattableString.Invariant(
            $"at p = {p}, pairs within a block would meet with the chance {Within(p):G3}. Keep p at most {1 / Within(1):G6}, or raise 'ratio'.")
        : null;

    private double Within(double p) => p * count / (1 + ratio * (count - 1));
}
