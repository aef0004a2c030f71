using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>A few random items are compared with everyone.</summary>
internal sealed class Hubs(int count, double density) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        foreach (var hub in random.Choose(count, 0, graph.VertexCount))
        {
            graph.AddRandomStar(hub, 0, hub, density, random);
            graph.AddRandomStar(hub, hub + 1, graph.VertexCount, density, random);
        }
    }

    public double Coverage(int n, double p) => density * 2 * count / n;

    public string? Objection(int n) => count > n ? $"{count} hubs need more than n = {n} items." : null;
}
