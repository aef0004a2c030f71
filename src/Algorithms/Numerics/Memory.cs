namespace TopK.Algorithms.Numerics;

internal static class Memory
{
    private const int LargeGraphEdges = 1_000_000;

    /// <summary>A stage of work leaves scratch arrays as large as its graph, which the collector would let the next stage pile upon.</summary>
    public static void Reclaim(int edges)
    {
        if (edges >= LargeGraphEdges)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
