using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomAdversary(Func<GraphData, Random, OwnPairs> own, string place) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random) => own(new(graph.Original, p), new StreamRandom(random)).AddTo(graph, place);

    /// <summary>Only running it would tell.</summary>
    public double Coverage(int n, double p) => 0;
}
