namespace TopK.Messages;

/// <summary>The lengths that the parts of a result must have.</summary>
public static class ResultShape
{
    public const int MostReplicates = 1_000_000_000;

    /// <summary>Among a result's metrics, it says that each fit's estimate is kept. No metric of a user can have a space in its name.</summary>
    public const string KeptEstimates = "kept estimates";

    /// <summary>Of all but its cells.</summary>
    public static bool IsSound(BatchResult result)
    {
        var hasReplicates = result.From >= 0 && result.Count > 0 && (long)result.From + result.Count <= MostReplicates;
        return hasReplicates
            && result.Warnings.SelectMany(warning => warning.Spans).All(IsSound)
            && result.Graphs.All(graph => IsSound(graph, result.Count, hasFacts: result.Metrics.Contains("graph")));
    }

    public static bool IsSound(SeriesResults series, BatchResult result)
    {
        var columns = MetricColumns(result) + ExtraColumns(result, series.Estimator);
        var hasItsLengths = AllEqual(result.Count, series.Status.Count, series.Hits.Count)
            && (series.Causes.Count == 0 || series.Causes.Count == result.Count)
            && series.Estimates.Count == (result.Metrics.Contains(KeptEstimates) ? result.Count : 0)
            && series.Values.Count == columns * result.Count;
        bool HasItsCause(int trial) => IsExplained(series.Status[trial], series.Causes.Count == 0 ? -1 : series.Causes[trial], result);
        return hasItsLengths && (uint)series.Graph < result.Graphs.Count && Enumerable.Range(0, result.Count).All(HasItsCause);
    }

    /// <summary>Hits, the graph's facts and estimates are held apart from the columns.</summary>
    internal static int MetricColumns(BatchResult result) => result.Metrics.Count(metric => metric is not ("accuracy" or "exact" or "graph" or KeptEstimates));

    internal static int ExtraColumns(BatchResult result, string estimator) => result.Extras.Count(extra => extra.Estimator == estimator);

    /// <summary>Readers take a batch without causes to have only successes.</summary>
    internal static bool IsExplained(TrialStatus status, int cause, BatchResult result) =>
        (uint)status < (uint)TrialStatus.Failed || ((uint)status <= (uint)TrialStatus.None && (uint)cause < result.Causes.Count);

    private static bool IsSound(SeriesSpan span)
    {
        int[] bounds = [span.From, span.To, .. span.LaterBounds];
        return span.Cell is not null && bounds.Length % 2 == 0 && bounds.Zip(bounds[1..]).All(pair => pair.First < pair.Second);
    }

    private static bool IsSound(GraphFacts graph, int replicates, bool hasFacts)
    {
        var reweightings = graph.Rounds.Count == 0 ? 0 : replicates;
        return graph.Edges.Count == replicates
            && AllEqual(hasFacts ? replicates : 0, graph.Gap.Count, graph.MaxDegree.Count, graph.MaxWeight.Count)
            && AllEqual(reweightings, graph.Rounds.Count, graph.GapBefore.Count, graph.MaxDegreeBefore.Count, graph.UpperBound.Count);
    }

    private static bool AllEqual(int length, params ReadOnlySpan<int> lengths) => !lengths.ContainsAnyExcept(length);
}
