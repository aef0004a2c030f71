using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Custom;

/// <summary>The pairs or the sets that a user's graph or adversary returned.</summary>
/// <param name="Counts">Null if it gave none.</param>
internal sealed record OwnEdges(List<(int A, int B)> Pairs, List<int>? Counts = null)
{
    /// <summary>In place of the pairs, and then the counts are theirs. A set counts as often as it comes.</summary>
    public List<int[]>? Sets { get; init; }

    public static OwnEdges Counted(List<(int A, int B, int Count)> rows) => new(rows.ConvertAll(row => (row.A, row.B)), rows.ConvertAll(row => row.Count));

    /// <param name="place">The model's file, line and name, for messages.</param>
    public void AddTo(GraphBuilder graph, string place)
    {
        AddSets(graph, place);
        foreach (var (index, (a, b)) in Pairs.Index())
        {
            if ((uint)a >= graph.VertexCount || (uint)b >= graph.VertexCount)
            {
                throw new CustomModelException($"{place} returned the pair ({a}, {b}), and the items are 0 to {graph.VertexCount - 1}.");
            }

            if (Counts?[index] < 0)
            {
                throw new CustomModelException($"{place} returned the count {Counts[index]} for the pair ({a}, {b}), and none may be negative.");
            }

            if (a != b && Counts is null)
            {
                graph.Add(a, b);
            }
            else if (a != b && Counts![index] > 0)
            {
                graph.AddCounted(a, b, Counts[index]);
            }
        }
    }

    private static string? ObjectionTo(int[]? set, int count, int n)
    {
        if (set is not { Length: >= 2 and <= ItemSets.MostItems })
        {
            return $"a set of {set?.Length ?? 0}, and a set has from 2 to {ItemSets.MostItems} items";
        }

        if (set.Any(item => (uint)item >= n) || set.Distinct().Count() < set.Length)
        {
            return $"the set [{string.Join(", ", set.Take(20))}], whose items must all differ, and lie from 0 to {n - 1}";
        }

        return count < 0 ? $"the count {count} for a set, and none may be negative" : null;
    }

    /// <summary>A set of two is a pair, so a graph of only those works with every link and estimator.</summary>
    private void AddSets(GraphBuilder graph, string place)
    {
        var larger = new List<(int[] Items, int Count)>();
        foreach (var (index, set) in Sets?.Index() ?? [])
        {
            var count = Counts?[index] ?? 1;
            if (ObjectionTo(set, count, graph.VertexCount) is { } objection)
            {
                throw new CustomModelException($"{place} returned {objection}.");
            }

            if (count > 0 && set.Length == 2)
            {
                graph.AddCounted(set[0], set[1], count);
            }
            else if (count > 0)
            {
                larger.Add((set, count));
            }
        }

        if (larger.Count > 0)
        {
            graph.AddSets(new(ItemSets.Of(graph.VertexCount, larger.Select(set => set.Items)), [.. larger.Select(set => (double)set.Count)]));
        }
    }
}
