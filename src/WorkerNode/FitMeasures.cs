using TopK.Algorithms.Trials;

namespace TopK.WorkerNode;

/// <summary>Takes a batch's metrics of each fit. The study's condition of success comes last, since it reads the others.</summary>
internal sealed class FitMeasures(TrialModels models)
{
    private readonly Recording recording = models.Recording;

    // Null for the condition.
    private readonly Func<TrialResult, double>?[] metrics =
        [.. models.Recording.Columns.Select(metric => metric.IsSuccess ? null : models.Metric(metric.Spec!))];

    /// <returns>One value for each of the recording's columns.</returns>
    public double[] Of(TrialResult fit, Cell cell)
    {
        var values = Array.ConvertAll(metrics, measure => measure?.Invoke(fit) ?? double.NaN);
        if (recording.Success is { } condition)
        {
            values[Array.IndexOf(metrics, null)] = condition.HoldsFor(cell, fit.Hits, recording, values) ? 1 : 0;
        }

        return values;
    }
}
