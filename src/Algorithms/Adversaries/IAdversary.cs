using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Adversaries;

/// <summary>A monotone adversary: it sees G(n, p), and may only add edges.</summary>
internal interface IAdversary
{
    /// <summary>What it adds beside pairs.</summary>
    IReadOnlyList<SetBatch> ExpectedSets => [];

    /// <summary>The chance with which to add a missing edge, so that a pair's probability rises from p to the one wanted.</summary>
    static double TopUp(double p, double wanted) => wanted > p ? (wanted - p) / (1 - p) : 0;

    /// <summary>Draws from <paramref name="random"/> alone, so that a trial can be replayed.</summary>
    void AddEdges(GraphBuilder graph, double p, RandomStream random);

    /// <summary>The expected share of all pairs that it proposes, or a little more. It sizes memory and time.</summary>
    double Coverage(int n, double p);

    /// <summary>Why its parameters do not suit n items, if they do not.</summary>
    string? Objection(int n) => null;
}
