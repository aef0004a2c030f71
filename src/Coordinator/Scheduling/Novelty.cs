namespace TopK.Coordinator.Scheduling;

/// <summary>A result may arrive twice, or from two workers. Storing it again would be harmless, and a waste.</summary>
internal static class Novelty
{
    /// <param name="series">Those of the result, in its order.</param>
    public static bool Adds(BatchResult result, List<SeriesKey> series, ResultIndex index)
    {
        var measured = index.Under(Recording.Of(result.Metrics));
        var underStudy = result.StudyMetrics.Count > 0 ? index.Under(Recording.Of(result.StudyMetrics)) : measured;
        foreach (var (key, results) in series.Zip(result.Cells.SelectMany(cell => cell.Series)))
        {
            var (succeeded, done) = (measured[key].Succeeded, underStudy[key].Done);
            for (var trial = 0; trial < result.Count; trial++)
            {
                var isKnown = results.Status[trial] switch
                {
                    TrialStatus.None => true,
                    TrialStatus.Failed or TrialStatus.SetAside => done.Contains(result.From + trial),
                    _ => succeeded.Contains(result.From + trial),
                };
                if (!isKnown)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
