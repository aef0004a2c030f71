using System.Runtime.InteropServices;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Sets;

/// <summary>The pairs that rankings imply, added up: each seen place beats every item after it.</summary>
/// <param name="Shares">Of each pair's weight, the part that its first item won.</param>
internal sealed record BrokenPairs(Graph Graph, double[] Counts, double[] Weights, double[] Shares)
{
    /// <param name="groups">With these, only the pairs across two groups are taken.</param>
    [MethodImpl(Kernel.Hot)]
    public static BrokenPairs Of(Rankings rankings, CancellationToken cancellation, Components? groups = null)
    {
        var placeOfPair = new Dictionary<long, int>();
        var pairs = new List<Tally>();
        foreach (var (row, items, places) in rankings.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var place = 0; place < places; place++)
            {
                var winner = items[place];
                foreach (var loser in items.Span[(place + 1)..])
                {
                    if (groups is null || groups.Label[winner] != groups.Label[loser])
                    {
                        ref var pair = ref TallyOf(Math.Min(winner, loser), Math.Max(winner, loser));
                        pair.Count += rankings.Counts[row];
                        pair.Weight += rankings.Weights[row];
                        pair.WonByLow += winner < loser ? rankings.Weights[row] : 0;
                    }
                }
            }
        }

        T[] Column<T>(Func<Tally, T> of) => [.. pairs.Select(of)];
        var graph = new Graph(rankings.ItemCount, Column(pair => pair.Low), Column(pair => pair.High));
        return new(graph, Column(pair => pair.Count), Column(pair => pair.Weight), Column(pair => pair.WonByLow / pair.Weight));

        ref Tally TallyOf(int low, int high)
        {
            ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(placeOfPair, (long)low * rankings.ItemCount + high, out var isKnown);
            if (!isKnown)
            {
                place = pairs.Count;
                pairs.Add(new() { Low = low, High = high });
            }

            return ref CollectionsMarshal.AsSpan(pairs)[place];
        }
    }

    public Observations AsRows(int l) => new(new(Graph, Array.ConvertAll(Counts, count => count / l)), l, Shares);

    public Comparisons AsComparisons(StandIn standIn) => new(WeightedGraph.Own(Graph, Weights), Shares) { StandIn = standIn };

    private record struct Tally(int Low, int High, double Count, double Weight, double WonByLow);
}
