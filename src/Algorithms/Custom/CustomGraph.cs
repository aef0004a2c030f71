using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <summary>The pairs that a user's graph or adversary returned.</summary>
/// <param name="Counts">Null if it gave none.</param>
internal sealed record OwnPairs(List<(int A, int B)> Pairs, List<int>? Counts = null)
{
    public static OwnPairs Counted(List<(int A, int B, int Count)> rows) => new(rows.ConvertAll(row => (row.A, row.B)), rows.ConvertAll(row => row.Count));

    /// <param name="place">The model's file, line and name, for messages.</param>
    public void AddTo(GraphBuilder graph, string place)
    {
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
}

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomGraph(Func<int, double, Random, OwnPairs> own, string place, Action<string> warn) : GrownGraph
{
    protected override void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var given = own(graph.VertexCount, p, new StreamRandom(random));
        given.AddTo(graph, place);
        var codes = given.Pairs.ConvertAll(pair => ((long)Math.Min(pair.A, pair.B) << 32) + Math.Max(pair.A, pair.B));
        codes.Sort();
        if (given.Counts is null && codes.Zip(codes.Skip(1)).Any(neighbours => neighbours.First == neighbours.Second))
        {
            warn($"{place} returned a pair more than once, and it counts once.");
        }
    }
}
