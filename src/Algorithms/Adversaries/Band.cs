using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>Items within <paramref name="width"/> places of each other in the true ranking are compared.</summary>
internal sealed class Band(int width, double density) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        for (var item = 0; item < graph.VertexCount; item++)
        {
            graph.AddRandomStar(item, item + 1, Math.Min(item + width + 1, graph.VertexCount), density, random);
        }
    }

    public double Coverage(int n, double p) => density * Math.Min(1, 2.0 * width / n);
}
