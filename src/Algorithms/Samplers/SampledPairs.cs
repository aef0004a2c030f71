using System.Runtime.InteropServices;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Samplers;

/// <summary>One pair's comparisons. A uniform draw under <see cref="TieBelow"/> is a tie, and else one under <see cref="WinBelow"/> a win.</summary>
/// <param name="Wins">Of the lower item.</param>
internal record struct SampledPair(int Low, int High, int Count = 0, int Wins = 0, int Ties = 0, double TieBelow = 0, double WinBelow = double.NaN);

/// <summary>What a sampler has compared, in its own numbering. It grows with the pairs that met, and not with their comparisons.</summary>
internal sealed class SampledPairs(int n)
{
    // Up to here, a table of all pairs takes at most 64 KB, and is quicker than hashing.
    private const int MostItemsOfATable = 128;

    // Each pair's place in the list, counted from 1.
    private readonly int[]? table = n <= MostItemsOfATable ? new int[n * n] : null;
    private readonly Dictionary<long, int> places = [];
    private SampledPair[] pairs = new SampledPair[64];
    private int count;

    public ref SampledPair this[int low, int high]
    {
        [MethodImpl(Kernel.Inline)]
        get
        {
            ref var place = ref table is null ? ref CollectionsMarshal.GetValueRefOrAddDefault(places, (long)low * n + high, out _) : ref table[low * n + high];
            if (place == 0)
            {
                place = Add(low, high);
            }

            return ref pairs[place - 1];
        }
    }

    /// <summary>Some observations, followed by these as edges of their own.</summary>
    /// <param name="trueItem">For each of the sampler's numbers.</param>
    public Observations After(Observations before, int[] trueItem)
    {
        var (sorted, keys) = (new SampledPair[count], new long[count]);
        for (var place = 0; place < count; place++)
        {
            var own = pairs[place];
            var (a, b) = (trueItem[own.Low], trueItem[own.High]);
            sorted[place] = a < b ? own with { Low = a, High = b } : own with { Low = b, High = a, Wins = own.Count - own.Wins - own.Ties };
            keys[place] = (long)sorted[place].Low * n + sorted[place].High;
        }

        Array.Sort(keys, sorted);
        T[] Both<T>(Func<int, T> ofEarlier, Func<SampledPair, T> ofSampled) =>
            [.. Enumerable.Range(0, before.Graph.EdgeCount).Select(ofEarlier), .. sorted.Select(ofSampled)];
        var graph = new Graph(n, Both(row => before.Graph.First[row], pair => pair.Low), Both(row => before.Graph.Second[row], pair => pair.High));
        var counts = Both(row => before.Rows.Counts?[row] ?? 1, pair => (double)pair.Count / before.L);
        var shares = Both(row => before.Shares[row], pair => (pair.Wins + pair.Ties / 2.0) / pair.Count);
        var hasTies = before.Ties is not null || Array.Exists(sorted, pair => pair.Ties > 0);
        return new(before.Rows with { Graph = graph, Counts = counts }, before.L, shares)
        {
            Ties = hasTies ? Both(before.TiesOf, pair => (double)pair.Ties / pair.Count) : null,
        };
    }

    private int Add(int low, int high)
    {
        if (count == pairs.Length)
        {
            Array.Resize(ref pairs, 2 * count);
        }

        pairs[count] = new(low, high);
        return ++count;
    }
}
