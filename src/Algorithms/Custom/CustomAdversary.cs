using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomAdversary(ICustomAdversary own, string place) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        foreach (var (a, b) in own.AddEdges(new(graph.Original, p), new StreamRandom(random)))
        {
            if ((uint)a >= graph.VertexCount || (uint)b >= graph.VertexCount)
            {
                throw new CustomModelException($"{place} returned the pair ({a}, {b}), and the items are 0 to {graph.VertexCount - 1}.");
            }

            if (a != b)
            {
                graph.Add(a, b);
            }
        }
    }

    /// <summary>Only running it would tell.</summary>
    public double Coverage(int n, double p) => 0;
}
