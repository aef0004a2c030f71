using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>The paper's experiment: a clique on ⌊n/3⌋ random items from each half of the ranking.</summary>
internal sealed class TwoCliques : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var n = graph.VertexCount;
        graph.AddRandomPairs(random.Choose(n / 3, 0, n / 2), probability: 1, random);
        graph.AddRandomPairs(random.Choose(n / 3, n / 2, n - n / 2), probability: 1, random);
    }

    public double Coverage(int n, double p) => 2.0 / 9;
}
