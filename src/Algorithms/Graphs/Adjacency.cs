namespace TopK.Algorithms.Graphs;

/// <summary>
/// A graph's compressed rows. Each edge has a slot in both of its ends' rows, so rows can be computed
/// independently. Rows are padded to whole vectors with slots that point at the row itself and weigh nothing.
/// </summary>
internal sealed class Adjacency
{
    public const int SlotsPerStep = 8;
    public const int NoEdge = -1;

    [MethodImpl(Kernel.Hot)]
    public Adjacency(Graph graph)
    {
        var n = graph.VertexCount;
        int[] first = graph.First, second = graph.Second;
        Degree = new int[n];
        for (var edge = 0; edge < first.Length; edge++)
        {
            Degree[first[edge]]++;
            Degree[second[edge]]++;
        }

        Start = new int[n + 1];
        for (var row = 0; row < n; row++)
        {
            Start[row + 1] = checked(Start[row] + (Degree[row] + SlotsPerStep - 1) / SlotsPerStep * SlotsPerStep);
        }

        Neighbor = new int[Start[n]];
        Edge = new int[Start[n]];
        var next = Start[..n];
        for (var edge = 0; edge < first.Length; edge++)
        {
            Place(next[first[edge]]++, second[edge], edge);
            Place(next[second[edge]]++, first[edge], edge);
        }

        for (var row = 0; row < n; row++)
        {
            for (var slot = next[row]; slot < Start[row + 1]; slot++)
            {
                Place(slot, row, NoEdge);
            }
        }
    }

    public int[] Degree { get; }

    public int[] Start { get; }

    public int[] Neighbor { get; }

    public int[] Edge { get; }

    public int RowCount => Degree.Length;

    public int SlotCount => Neighbor.Length;

    /// <summary>The end of a row's real slots, before its padding.</summary>
    [MethodImpl(Kernel.Inline)]
    public int End(int row) => Start[row] + Degree[row];

    [MethodImpl(Kernel.Inline)]
    private void Place(int slot, int neighbor, int edge)
    {
        Neighbor[slot] = neighbor;
        Edge[slot] = edge;
    }
}
