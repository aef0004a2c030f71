namespace TopK.Coordinator.Scheduling;

/// <summary>A batch that has been cut from a study and is not yet stored.</summary>
internal sealed class Job(StudyQueue queue, GraphWork graphs, Batch batch)
{
    private const int Pieces = 16;

    public StudyQueue Queue => queue;

    public GraphWork Graphs => graphs;

    public Batch Batch => batch;

    /// <summary>How often it was lost with its worker. For an isolated trial, how often it was alone when that happened.</summary>
    public int Losses { get; private set; }

    public long Trials => (long)batch.Count * batch.Cells.Count;

    public void CountLoss() => Losses++;

    public bool Overlaps(int from, int to) => batch.From < to && from < batch.From + batch.Count;

    /// <summary>Smaller batches, each to be run alone, that narrow down which trial kills workers.</summary>
    public IEnumerable<Batch> IsolatedPieces() => batch.Count > 1
        ? Split(batch.Count).Select(part => Piece(batch.From + part.From, part.To - part.From, batch.Cells))
        : Split(batch.Cells.Count).Select(part => Piece(batch.From, count: 1, batch.Cells.Take(part.From..part.To)));

    public IEnumerable<SeriesTrials> Series() => batch.Series().Select(series => new SeriesTrials(series, RangeSet.Of(batch.From, batch.From + batch.Count)));

    private static IEnumerable<(int From, int To)> Split(int size)
    {
        var pieces = Math.Min(size, Pieces);
        return Enumerable.Range(0, pieces).Select(i => (i * size / pieces, (i + 1) * size / pieces));
    }

    private Batch Piece(int from, int count, IEnumerable<CellTask> cells) =>
        new() { From = from, Count = count, Cells = { cells }, MemoryBytes = batch.MemoryBytes, Isolated = true };
}
