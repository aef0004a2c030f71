using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomAdversary(ICustomAdversary own, string place) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random) =>
        CustomGraph.AddChecked(graph, own.AddEdges(new(graph.Original, p), new StreamRandom(random)), place);

    /// <summary>Only running it would tell.</summary>
    public double Coverage(int n, double p) => 0;
}
