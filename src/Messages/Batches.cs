using TopK.Messages.Studies;

namespace TopK.Messages;

internal sealed partial class Batch
{
    /// <summary>A batch's id in logs. As a JSON number it would lose digits.</summary>
    public static string Label(ulong id) => id.ToString("x16", CultureInfo.InvariantCulture);

    public IEnumerable<SeriesKey> Series() =>
        Cells.SelectMany(task => task.Estimators.Select(estimator => new SeriesKey(Cell.From(task.Cell), estimator)));
}

internal sealed partial class BatchResult
{
    public static BatchResult For(Batch batch, int revision, IEnumerable<GraphFacts> graphs, IEnumerable<CellResults> cells) => new()
    {
        BatchId = batch.Id,
        Study = batch.Study,
        Basis = batch.Basis,
        Revision = revision,
        From = batch.From,
        Count = batch.Count,
        Graphs = { graphs },
        Cells = { cells },
    };

    public IEnumerable<SeriesKey> Series() =>
        Cells.SelectMany(results => results.Series.Select(series => new SeriesKey(Cell.From(results.Cell), series.Estimator)));

    /// <summary>Checked before storing, because the journal is replayed at every start and a malformed event would stop each one.</summary>
    public bool IsWellFormed() =>
        From >= 0 && Count > 0 && (long)From + Count <= Ledger.Ladder.Rungs[^1] && Cells.Count > 0
        && Graphs.All(IsWellFormed) && Cells.All(results => IsWellFormed(results.Cell) && results.Series.All(IsWellFormed));

    private static bool IsWellFormed(CellData? cell) =>
        cell is not null && new[] { cell.P, cell.Delta }.All(text => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    private bool IsWellFormed(GraphFacts graph) =>
        HaveLength(Count, graph.Edges.Count, graph.Gap.Count, graph.MaxDegree.Count, graph.MaxWeight.Count)
        && HaveLength(graph.Rounds.Count == 0 ? 0 : Count, graph.Rounds.Count, graph.GapBefore.Count, graph.MaxDegreeBefore.Count, graph.UpperBound.Count);

    private bool IsWellFormed(SeriesResults series) =>
        HaveLength(Count, series.Status.Count, series.Hits.Count, series.Linf.Count, series.L2.Count)
        && (uint)series.Graph < Graphs.Count
        && Enumerable.Range(0, Count).All(i => series.Status[i] != TrialStatus.Failed || (uint)series.Hits[i] < Causes.Count);

    private static bool HaveLength(int length, params ReadOnlySpan<int> lengths) => !lengths.ContainsAnyExcept(length);
}
