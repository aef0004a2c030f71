using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
/// <param name="chance">The cell's p.</param>
internal sealed class CustomAdversary(Func<GraphData, Random, OwnEdges> own, string place, double chance) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random) =>
        own(new(graph.Original, graph.OriginalSets, chance), new StreamRandom(random)).AddTo(graph, place);

    /// <summary>Only running it would tell.</summary>
    public double Coverage(int n, double p) => 0;
}
