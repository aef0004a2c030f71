namespace TopK.Coordinator.Scheduling;

/// <summary>The journal is replayed at every start, so a malformed result must never enter it.</summary>
internal static class ResultCheck
{
    public static bool IsWellFormed(BatchResult result)
    {
        var hasReplicates = result.From >= 0 && result.Count > 0 && (long)result.From + result.Count <= Ladder.Rungs[^1];
        var recording = Recording.Of(result.Metrics);
        return hasReplicates
            && result.Cells.Count > 0
            && result.Warnings.SelectMany(warning => warning.Spans).All(IsWellFormed)
            && result.Graphs.All(graph => IsWellFormed(graph, result.Count, recording.HasGraph))
            && result.Cells.All(cell => IsWellFormed(cell, result, recording.Columns.Length));
    }

    private static bool IsWellFormed(SeriesSpan span)
    {
        int[] bounds = [span.From, span.To, .. span.LaterBounds];
        return span.Cell is not null && Cell.IsReadable(span.Cell) && bounds.Length % 2 == 0 && bounds.Zip(bounds[1..]).All(pair => pair.First < pair.Second);
    }

    private static bool IsWellFormed(CellResults results, BatchResult result, int metrics) =>
        results.Cell is not null
        && Cell.IsReadable(results.Cell)
        && results.Series.Count > 0
        && results.Series.All(series => IsWellFormed(series, result, metrics));

    private static bool IsWellFormed(GraphFacts graph, int replicates, bool hasFacts)
    {
        var reweightings = graph.Rounds.Count == 0 ? 0 : replicates;
        return graph.Edges.Count == replicates
            && AllEqual(hasFacts ? replicates : 0, graph.Gap.Count, graph.MaxDegree.Count, graph.MaxWeight.Count)
            && AllEqual(reweightings, graph.Rounds.Count, graph.GapBefore.Count, graph.MaxDegreeBefore.Count, graph.UpperBound.Count);
    }

    private static bool IsWellFormed(SeriesResults series, BatchResult result, int metrics)
    {
        bool LacksItsCause(int trial) => series.Status[trial] >= TrialStatus.Failed && (series.Causes.Count == 0 || (uint)series.Causes[trial] >= result.Causes.Count);
        var columns = metrics + result.Extras.Count(extra => extra.Estimator == series.Estimator);
        return AllEqual(result.Count, series.Status.Count, series.Hits.Count, series.Causes.Count > 0 ? series.Causes.Count : result.Count)
            && series.Values.Count == columns * result.Count
            && (uint)series.Graph < result.Graphs.Count
            && !Enumerable.Range(0, result.Count).Any(LacksItsCause);
    }

    private static bool AllEqual(int length, params ReadOnlySpan<int> lengths) => !lengths.ContainsAnyExcept(length);
}
