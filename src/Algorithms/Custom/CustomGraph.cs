using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomGraph(ICustomGraph own, string place, Action<string> warn) : IBaseGraph
{
    public static void AddChecked(GraphBuilder graph, IEnumerable<(int A, int B)> pairs, string place)
    {
        foreach (var (a, b) in pairs)
        {
            if ((uint)a >= graph.VertexCount || (uint)b >= graph.VertexCount)
            {
                throw new CustomModelException($"{place} returned the pair ({a}, {b}), and the items are 0 to {graph.VertexCount - 1}.");
            }

            if (a != b)
            {
                graph.Add(a, b);
            }
        }
    }

    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var pairs = own.Edges(graph.VertexCount, p, new StreamRandom(random)).ToList();
        AddChecked(graph, pairs, place);
        var codes = pairs.ConvertAll(pair => ((long)Math.Min(pair.A, pair.B) << 32) + Math.Max(pair.A, pair.B));
        codes.Sort();
        if (codes.Zip(codes.Skip(1)).Any(neighbours => neighbours.First == neighbours.Second))
        {
            warn($"{place} returned a pair more than once, and it counts once.");
        }
    }
}
