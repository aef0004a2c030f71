using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Ranking;

/// <summary>The only holder of a tournament. It changes one array at a time, so that a large one is never held twice.</summary>
internal sealed class HeldTournament(Tournament tournament)
{
    public Tournament Value { get; private set; } = tournament;

    /// <summary>Keeps the marked items, and the edges among them.</summary>
    public void KeepOnly(bool[] isKept)
    {
        var (edges, place, kept) = (Value.Graph.EdgeCount, new int[isKept.Length], 0);
        for (var item = 0; item < place.Length; item++)
        {
            place[item] = isKept[item] ? kept++ : -1;
        }

        var inside = new bool[edges];
        for (var edge = 0; edge < edges; edge++)
        {
            inside[edge] = isKept[Value.Graph.First[edge]] && isKept[Value.Graph.Second[edge]];
        }

        Value.Graph.ReleaseAdjacency();
        Replace(all => all with { Graph = new(kept, Renumbered(Inside<int>(all.Graph.First)), Renumbered(Inside<int>(all.Graph.Second))) });
        Replace(all => all with { Counts = Inside(all.Counts) });
        Replace(all => all with { Shares = Inside(all.Shares), Venues = all.Venues is null ? null : Inside(all.Venues) });

        void Replace(Func<Tournament, Tournament> change)
        {
            Memory.Reclaim(edges);
            Value = change(Value);
        }

        T[] Inside<T>(ReadOnlySpan<T> values)
        {
            var (result, count) = (new T[inside.AsSpan().Count(true)], 0);
            for (var edge = 0; count < result.Length; edge++)
            {
                result[count] = values[edge];
                count += inside[edge] ? 1 : 0;
            }

            return result;
        }

        int[] Renumbered(int[] ends)
        {
            foreach (ref var end in ends.AsSpan())
            {
                end = place[end];
            }

            return ends;
        }
    }

    /// <summary>Leaves nothing but the counts in the graph's rows.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Laplacian TakeWeights()
    {
        var counts = Value.Counts;
        DropShares();
        Memory.Reclaim(counts.Length);
        var adjacency = Value.Graph.Adjacency;
        Value.Graph.ReleaseAdjacency();
        Value = new(new(adjacency.RowCount, Array.Empty<int>(), Array.Empty<int>()), [], []);
        Memory.Reclaim(counts.Length);
        var weights = new Laplacian(adjacency);
        weights.SetWeights(counts, scale: 1);
        adjacency.ForgetEdges();
        return weights;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DropShares() => Value = Value with { Shares = [] };
}
