using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomGraph(Func<int, double, Random, OwnEdges> own, string place, Action<string> warn) : GrownGraph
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
