namespace TopK.Algorithms.Graphs;

/// <summary>Says whether a walk may leave a row through one of its slots.</summary>
internal interface IPassage
{
    bool IsOpen(int row, int slot);
}

internal readonly struct PositiveWeight(double[] slotWeights) : IPassage
{
    public bool IsOpen(int row, int slot) => slotWeights[slot] > 0;
}

internal static class Reachability
{
    /// <summary>Whether a walk from vertex 0 reaches every vertex. On a dense graph it ends after a few rows.</summary>
    [MethodImpl(Kernel.Hot)]
    public static bool ReachesAll<TPassage>(Adjacency adjacency, TPassage passage) where TPassage : struct, IPassage
    {
        var n = adjacency.RowCount;
        var seen = new bool[n];
        var queue = new int[n];
        seen[0] = true;
        var found = 1;
        for (var head = 0; head < found && found < n; head++)
        {
            var row = queue[head];
            for (var slot = adjacency.Start[row]; slot < adjacency.End(row); slot++)
            {
                var neighbor = adjacency.Neighbor[slot];
                if (!seen[neighbor] && passage.IsOpen(row, slot))
                {
                    seen[neighbor] = true;
                    queue[found++] = neighbor;
                }
            }
        }

        return found == n;
    }
}
