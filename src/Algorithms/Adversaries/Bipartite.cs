using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>The strongest <paramref name="fraction"/> of the items are compared with the rest.</summary>
internal sealed class Bipartite(double fraction, double density) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var n = graph.VertexCount;
        var strong = Math.Clamp((int)Math.Round(fraction * n, MidpointRounding.AwayFromZero), 1, n - 1);
        for (var item = 0; item < strong; item++)
        {
            graph.AddRandomStar(item, strong, n, density, random);
        }
    }

    public double Coverage(int n, double p) => density * (2 * fraction * (1 - fraction) + 2.0 / n);
}
