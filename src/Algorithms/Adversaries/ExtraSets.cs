using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Adversaries;

/// <summary>So many uniform sets among a run of ranks, with replacement.</summary>
/// <param name="first">Counts from 1, as does <paramref name="last"/>, which is n by default.</param>
internal sealed class ExtraSets(int count, int size, int first, int? last) : IAdversary
{
    public IReadOnlyList<SetBatch> ExpectedSets => size > 2 ? [new(size, count)] : [];

    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var n = graph.VertexCount;
        var sets = UniformSets.Draw(n, first - 1, Ranks(n), [new(size, count)], random, graph.Compute);
        if (size > 2)
        {
            graph.AddSets(new(sets));
            return;
        }

        for (var pair = 0; pair < count; pair++)
        {
            graph.AddCounted(sets[pair][0], sets[pair][1], 1);
        }
    }

    public double Coverage(int n, double p) => size > 2 ? 0 : count / (n * (n - 1.0) / 2);

    public string? Objection(int n)
    {
        if (count == 0)
        {
            return "it needs its 'count' of sets.";
        }

        if (last > n)
        {
            return $"there is no rank {last} among n = {n} items.";
        }

        return Ranks(n) < size ? $"the ranks {first} to {last ?? n} are too few for a set of {size}." : null;
    }

    private int Ranks(int n) => (last ?? n) - first + 1;
}
