namespace TopK.Coordinator.Scheduling;

/// <summary>A batch that has been cut from a study and is not yet stored.</summary>
internal sealed class Job(Batch batch, SettingQueue setting)
{
    private const int Pieces = 16;

    public Batch Batch => batch;

    public SettingQueue Setting => setting;

    public List<Worker> Holders { get; } = [];

    public double IssuedAt { get; set; }

    /// <summary>How often it was lost with its worker. For an isolated trial, how often it was alone when that happened.</summary>
    public int Losses { get; set; }

    public bool IsQueued { get; set; }

    /// <summary>Its result, or the decision to set it aside, is on the way to the journal.</summary>
    public bool IsSettling { get; set; }

    public long Trials => (long)batch.Count * batch.Cells.Count;

    /// <summary>Smaller batches, each to be run alone, that narrow down which trial kills workers.</summary>
    public IEnumerable<Batch> IsolatedPieces()
    {
        var byReplicate = batch.Count > 1;
        var size = byReplicate ? batch.Count : batch.Cells.Count;
        var pieces = Math.Min(size, Pieces);
        for (var i = 0; i < pieces; i++)
        {
            int from = i * size / pieces, to = (i + 1) * size / pieces;
            yield return new()
            {
                From = batch.From + (byReplicate ? from : 0),
                Count = byReplicate ? to - from : 1,
                Cells = { byReplicate ? batch.Cells : batch.Cells.Take(from..to) },
                Isolated = true,
            };
        }
    }

    public IEnumerable<SeriesSpan> Spans() => batch.Cells.SelectMany(
        task => task.Estimators,
        (task, estimator) => new SeriesSpan { Cell = task.Cell, Estimator = estimator, From = batch.From, To = batch.From + batch.Count });
}
