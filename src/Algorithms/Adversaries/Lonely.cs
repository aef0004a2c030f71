using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>
/// Piles the bias of many poorly measured items on one rank. Of the items between it and the best, those that meet none of the others
/// meet that rank; the rest meet the next rank, and form a ring so that they are measured well. All meet the best.
/// </summary>
/// <param name="rank">Counts from 1.</param>
/// <param name="width">The neighbours in the ring, on each side.</param>
internal sealed class Lonely(int rank, int width) : IAdversary
{
    private const int Best = 0;

    private int Victim => rank - 1;

    private int Rival => rank;

    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var hasCompany = MeetEachOther(graph.Met);
        var ring = new List<int>();
        for (var item = Best + 1; item < Victim; item++)
        {
            graph.Add(item, Best);
            graph.Add(item, hasCompany[item] ? Rival : Victim);
            if (hasCompany[item])
            {
                ring.Add(item);
            }
        }

        for (var step = 1; step <= Math.Min(width, ring.Count / 2); step++)
        {
            graph.Compute.Cancellation.ThrowIfCancellationRequested();
            for (var place = 0; place < ring.Count; place++)
            {
                graph.Add(ring[place], ring[(place + step) % ring.Count]);
            }
        }
    }

    public double Coverage(int n, double p) => Math.Min(1, rank * (2 + Math.Min(width, rank / 2.0)) / (n * (n - 1.0) / 2));

    public string? Objection(int n) => rank >= n ? $"there is no rank after {rank} among n = {n} items." : null;

    private bool[] MeetEachOther(Graph graph)
    {
        var meets = new bool[rank];
        for (var edge = 0; edge < graph.EdgeCount; edge++)
        {
            var (a, b) = graph.Edge(edge);
            if (Math.Min(a, b) > Best && Math.Max(a, b) < Victim)
            {
                meets[a] = meets[b] = true;
            }
        }

        return meets;
    }
}
