using TopK.Algorithms.Estimators;
using TopK.Algorithms.Trials;

namespace TopK.WorkerNode;

/// <summary>Packs a batch's results into columns, replicate by replicate.</summary>
internal sealed class ResultWriter(Batch batch, GraphView[] views, Func<int, int, int> graphOfSeries)
{
    // These keep a batch in which everything fails, each time differently, within the size of a message.
    private const int MaxCauses = 32;
    private const int MaxCauseLength = 400;

    public BatchResult Result { get; } = batch.Answer(
        Trial.Revision,
        views.Select(_ => new GraphFacts()),
        batch.Cells.Select((task, cell) => new CellResults
        {
            Cell = task.Cell,
            Series = { task.Estimators.Select((estimator, series) => new SeriesResults { Estimator = estimator, Graph = graphOfSeries(cell, series) }) },
        }));

    /// <param name="prepared">One for each view; null where it failed.</param>
    public void AddGraphs(IEnumerable<PreparedView?> prepared, TimeSpan took)
    {
        Result.GraphSeconds += took.TotalSeconds;
        foreach (var (index, view) in prepared.Index())
        {
            var facts = Result.Graphs[index];
            facts.Edges.Add(view?.Weighted.Graph.EdgeCount ?? 0);
            facts.Gap.Add(view?.Gap ?? 0);
            facts.MaxDegree.Add(view?.Weighted.MaxDegree ?? 0);
            facts.MaxWeight.Add(view?.Weighted.MaxWeight ?? 0);
            if (views[index] == GraphView.Reweighted)
            {
                facts.GapBefore.Add(view?.Reweighting?.GapBefore ?? 0);
                facts.MaxDegreeBefore.Add(view?.Weighted.Graph.MaxDegree ?? 0);
                facts.UpperBound.Add(view?.Reweighting?.UpperBound ?? 0);
                facts.Rounds.Add(view?.Reweighting?.Rounds ?? 0);
            }
        }
    }

    public void AddFitTime(TimeSpan took) => Result.FitSeconds += took.TotalSeconds;

    public void AddScore(int cell, int series, TrialScore score) =>
        Add(cell, series, score.Exists ? TrialStatus.Ok : TrialStatus.NoMle, score.Hits, score.MaxError, score.EuclideanError);

    public void AddFailure(int cell, int series, Exception error)
    {
        var cause = $"{error.GetType().Name}: {error.Message[..Math.Min(error.Message.Length, MaxCauseLength)]}";
        cause = Result.Causes.Count < MaxCauses || Result.Causes.Contains(cause) ? cause : error.GetType().Name;
        if (!Result.Causes.Contains(cause))
        {
            Result.Causes.Add(cause);
        }

        Add(cell, series, TrialStatus.Failed, Result.Causes.IndexOf(cause), double.NaN, double.NaN);
    }

    private void Add(int cell, int series, TrialStatus status, int hits, double maxError, double euclideanError)
    {
        var columns = Result.Cells[cell].Series[series];
        columns.Status.Add(status);
        columns.Hits.Add(hits);
        columns.Linf.Add(maxError);
        columns.L2.Add(euclideanError);
    }
}
