namespace TopK.Algorithms.Sets;

/// <summary>Collects rankings of any shapes, in any order.</summary>
/// <param name="rows">Room to start with, as is <paramref name="entries"/>.</param>
internal sealed class RankingsBuilder(int itemCount, TrialMemory memory, int rows, int entries)
{
    // Shorter runs would leave most of a kernel's lanes idle.
    private const int ShortRun = 8;

    private readonly List<RankingRun> runs = [];
    private Buffer<int> items = memory.Ints(entries), edges = memory.Ints(rows);
    private Buffer<double> counts = memory.Doubles(rows), weights = memory.Doubles(rows);
    private int rowCount, entryCount;
    private (int Size, int Places) shape;

    public RankingsBuilder(int itemCount) : this(itemCount, TrialMemory.None, rows: 4, entries: 16)
    {
    }

    public void Add(ReadOnlySpan<int> ranking, int places, double count, int edge, double weight)
    {
        ranking.CopyTo(Next(ranking.Length, places, edge, sets: 1, rowsOfEach: 1, count, weight));
    }

    /// <summary>Adds rankings of some consecutive sets, and returns the room for their items.</summary>
    [MethodImpl(Kernel.Hot)]
    public Span<int> Next(int size, int places, int firstEdge, int sets, int rowsOfEach, double count, double weight)
    {
        if (shape != (size, places))
        {
            shape = (size, places);
            runs.Add(new(rowCount, Rows: 0, entryCount, size, places));
        }

        var (firstRow, firstItem) = (rowCount, entryCount);
        (rowCount, entryCount) = checked((rowCount + sets * rowsOfEach, entryCount + sets * rowsOfEach * size));
        if (rowCount > counts.Length || entryCount > items.Length)
        {
            (items, edges) = (WithRoom(items, entryCount), WithRoom(edges, rowCount));
            (counts, weights) = (WithRoom(counts, rowCount), WithRoom(weights, rowCount));
        }

        var ownEdges = edges.Span[firstRow..rowCount];
        for (int set = 0, row = 0; set < sets; set++)
        {
            for (var repeat = 0; repeat < rowsOfEach; repeat++)
            {
                ownEdges[row++] = firstEdge + set;
            }
        }

        counts.Span[firstRow..rowCount].Fill(count);
        weights.Span[firstRow..rowCount].Fill(weight);
        return items.Span[firstItem..entryCount];
    }

    public Rankings Build()
    {
        var rankings = AsAdded();
        if (runs.Count <= Math.Max(ShortRun, rowCount / ShortRun))
        {
            return rankings;
        }

        var sorted = new RankingsBuilder(itemCount, memory, rowCount, entryCount);
        foreach (var row in rankings.Rows().OrderBy(row => (row.Items.Length, row.Places)))
        {
            sorted.Add(row.Items, row.Places, counts[row.Index], edges[row.Index], weights[row.Index]);
        }

        return sorted.AsAdded();
    }

    private static Buffer<T> WithRoom<T>(Buffer<T> values, int needed) where T : unmanaged
    {
        if (values.Length >= needed)
        {
            return values;
        }

        var larger = new T[Math.Min(2L * needed, Array.MaxLength)];
        values.Span.CopyTo(larger);
        return larger;
    }

    private Rankings AsAdded()
    {
        var ends = runs.Skip(1).Select(run => run.FirstRow).Append(rowCount);
        RankingRun[] ended = [.. runs.Zip(ends, (run, end) => run with { Rows = end - run.FirstRow })];
        return new(itemCount, ended, items.Slice(0, entryCount), counts.Slice(0, rowCount), edges.Slice(0, rowCount)) { Weights = weights.Slice(0, rowCount) };
    }
}
