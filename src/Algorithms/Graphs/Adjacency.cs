namespace TopK.Algorithms.Graphs;

/// <summary>
/// A graph's compressed rows. Each edge has a slot in both of its ends' rows, so rows can be computed
/// independently. Rows are padded to whole vectors with slots that point at the row itself and weigh nothing.
/// </summary>
internal sealed class Adjacency
{
    public const int SlotsPerStep = 8;
    public const int NoEdge = -1;

    public Adjacency(Graph graph)
    {
        var n = graph.VertexCount;
        Degree = CountEnds(graph);
        Start = new int[n + 1];
        for (var row = 0; row < n; row++)
        {
            Start[row + 1] = checked(Start[row] + (Degree[row] + SlotsPerStep - 1) / SlotsPerStep * SlotsPerStep);
        }

        Memory = graph.Memory;
        Neighbor = Memory.Ints(Start[n]);
        Edge = Memory.Ints(Start[n]);
        FillRows(graph);
    }

    public int[] Degree { get; }

    public int[] Start { get; }

    public Buffer<int> Neighbor { get; }

    public Buffer<int> Edge { get; private set; }

    public TrialMemory Memory { get; }

    public int RowCount => Degree.Length;

    public int SlotCount => Neighbor.Length;

    /// <summary>The end of a row's real slots, before its padding.</summary>
    [MethodImpl(Kernel.Inline)]
    public int End(int row) => Start[row] + Degree[row];

    /// <summary>For a caller that has put all its values into slots.</summary>
    public void ForgetEdges() => Edge = Array.Empty<int>();

    // Edges come in runs with one first vertex, so both loops keep that vertex's counter in a register.
    [MethodImpl(Kernel.Hot)]
    private static int[] CountEnds(Graph graph)
    {
        ReadOnlySpan<int> first = graph.First, second = graph.Second;
        var degree = new int[graph.VertexCount];
        for (var edge = 0; edge < first.Length;)
        {
            var (vertex, start) = (first[edge], edge);
            for (; edge < first.Length && first[edge] == vertex; edge++)
            {
                degree[second[edge]]++;
            }

            degree[vertex] += edge - start;
        }

        return degree;
    }

    [MethodImpl(Kernel.Hot)]
    private unsafe void FillRows(Graph graph)
    {
        fixed (int* first = graph.First, second = graph.Second, next = Start[..RowCount], neighbors = Neighbor, edges = Edge)
        {
            for (int edge = 0, count = graph.EdgeCount; edge < count;)
            {
                var (vertex, slot) = (first[edge], next[first[edge]]);
                for (; edge < count && first[edge] == vertex; edge++, slot++)
                {
                    var (other, mirror) = (second[edge], next[second[edge]]++);
                    (neighbors[slot], edges[slot], neighbors[mirror], edges[mirror]) = (other, edge, vertex, edge);
                }

                next[vertex] = slot;
            }

            for (var row = 0; row < RowCount; row++)
            {
                for (var slot = next[row]; slot < Start[row + 1]; slot++)
                {
                    (neighbors[slot], edges[slot]) = (row, NoEdge);
                }
            }
        }
    }
}
