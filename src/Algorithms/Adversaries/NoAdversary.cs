using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>Uniform sampling.</summary>
internal sealed class NoAdversary : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
    }

    public double Coverage(int n, double p) => 0;
}
