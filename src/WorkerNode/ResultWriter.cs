using TopK.Algorithms.Custom;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Metrics;
using TopK.Algorithms.Trials;
using TopK.WorkerNode.Code;

namespace TopK.WorkerNode;

/// <summary>Packs a batch's results into columns, replicate by replicate.</summary>
internal sealed class ResultWriter(Batch batch, GraphView[] views, Func<int, int, int> graphOfSeries)
{
    // These keep a batch in which everything fails, each time differently, within the size of a message.
    private const int MaxCauses = 32;
    private const int MaxCauseLength = 400, MaxTracebackLength = 2000;

    public BatchResult Result { get; } = batch.Answer(
        views.Select(_ => new GraphFacts()),
        batch.Cells.Select((task, cell) => new CellResults
        {
            Cell = task.Cell,
            Series = { task.Estimators.Select((estimator, series) => new SeriesResults { Estimator = estimator, Graph = graphOfSeries(cell, series) }) },
        }));

    /// <param name="prepared">One for each view; null where it failed.</param>
    public void AddGraphs(TrialGraph? graph, IEnumerable<PreparedView?> prepared, TimeSpan took)
    {
        Result.GraphSeconds += took.TotalSeconds;
        foreach (var (index, view) in prepared.Index())
        {
            var facts = Result.Graphs[index];
            facts.Edges.Add(view is null ? 0 : graph!.EdgesOf(view));
            facts.Gap.Add(view?.Gap ?? 0);
            facts.MaxDegree.Add(view?.Weighted.MaxDegree ?? 0);
            facts.MaxWeight.Add(view?.Weighted.MaxWeight ?? 0);
            if (views[index] == GraphView.Reweighted)
            {
                facts.GapBefore.Add(view?.Reweighting?.GapBefore ?? 0);
                facts.MaxDegreeBefore.Add(view is null ? 0 : graph!.View(GraphView.Full).Weighted.MaxDegree);
                facts.UpperBound.Add(view?.Reweighting?.UpperBound ?? 0);
                facts.Rounds.Add(view?.Reweighting?.Rounds ?? 0);
            }
        }
    }

    public void AddFitTime(TimeSpan took) => Result.FitSeconds += took.TotalSeconds;

    public void AddResult(int cell, int series, TrialResult result) =>
        Add(cell, series, result.Estimate.Exists ? TrialStatus.Ok : TrialStatus.NoMle, result.Hits, Errors.Largest(result), Errors.Euclidean(result));

    public void AddFailure(int cell, int series, Exception error)
    {
        var isUsers = error is CustomModelException or LostCallException;
        var message = error.Message[..Math.Min(error.Message.Length, isUsers ? MaxTracebackLength : MaxCauseLength)];
        var (cause, brief) = isUsers ? (message, message.Split(' ')[0] + " another exception") : ($"{error.GetType().Name}: {message}", error.GetType().Name);
        cause = Result.Causes.Count < MaxCauses || Result.Causes.Contains(cause) ? cause : brief;
        if (!Result.Causes.Contains(cause))
        {
            Result.Causes.Add(cause);
        }

        Add(cell, series, error is LostCallException ? TrialStatus.SetAside : TrialStatus.Failed, Result.Causes.IndexOf(cause), double.NaN, double.NaN);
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
