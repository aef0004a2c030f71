namespace TopK.Coordinator.Scheduling;

/// <summary>The journal is replayed at every start, so a malformed result must never enter it.</summary>
internal static class ResultCheck
{
    public static bool IsWellFormed(BatchResult result) =>
        ResultShape.IsSound(result)
        && result.Metrics.Count > 0
        && result.Warnings.SelectMany(warning => warning.Spans).All(span => Cell.IsReadable(span.Cell))
        && result.Cells.Count > 0
        && result.Cells.All(cell => IsWellFormed(cell, result));

    private static bool IsWellFormed(CellResults results, BatchResult result) =>
        results.Cell is not null
        && Cell.IsReadable(results.Cell)
        && (results.Truth.Count == result.Count || results.Truth.Count == (result.Metrics.Contains(ResultShape.KeptEstimates) ? 1 : 0))
        && results.Series.Count > 0
        && results.Series.All(series => ResultShape.IsSound(series, result));
}
