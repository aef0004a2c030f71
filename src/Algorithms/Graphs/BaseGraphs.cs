namespace TopK.Algorithms.Graphs;

/// <summary>The graph that an adversary starts from. A share p of the pairs is expected to be in it.</summary>
internal interface IBaseGraph
{
    void AddEdges(GraphBuilder graph, double p, RandomStream random);

    /// <summary>Why it cannot have this p, if it cannot.</summary>
    string? Objection(double p) => null;
}

/// <summary>G(n, p), in time linear in its edges.</summary>
internal sealed class ErdosRenyi : IBaseGraph
{
    public const string Name = "erdos-renyi";

    public void AddEdges(GraphBuilder graph, double p, RandomStream random) => graph.AddRandomPairs(0, graph.VertexCount, p, random);
}

/// <summary>Items have uniform places on a circle of length 1, and meet those within p/2.</summary>
internal sealed class Geometric : IBaseGraph
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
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
internal sealed class Blocks(int count, double ratio) : IBaseGraph
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var blocks = Enumerable.Range(0, graph.VertexCount).ToLookup(_ => random.NextBelow(count));
        var (within, across) = (Within(p), ratio * Within(p));
        graph.AddRandomPairs(0, graph.VertexCount, across, random);
        foreach (var block in blocks)
        {
            graph.AddRandomPairs([.. block], Adversaries.IAdversary.TopUp(across, within), random);
        }
    }

    public string? Objection(double p) => Within(p) > 1 + 1e-12
        ? FormattableString.Invariant($"pairs within a block would meet with the chance {Within(p):G3}. Keep p at most {1 / Within(1):G6}, or raise 'ratio'.")
        : null;

    private double Within(double p) => p * count / (1 + ratio * (count - 1));
}
