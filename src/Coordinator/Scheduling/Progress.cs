namespace TopK.Coordinator.Scheduling;

/// <summary>Counts of trials, which add up over cells. A trial is done when every estimator that wants it has it.</summary>
internal readonly record struct Progress(long Total, long Done, long Failed, long Pending, FitCounts Fits)
{
    public long SetAside => Total - Done - Pending;

    public static Progress operator +(Progress a, Progress b) =>
        new(a.Total + b.Total, a.Done + b.Done, a.Failed + b.Failed, a.Pending + b.Pending, a.Fits + b.Fits);

    public static Progress operator -(Progress a, Progress b) =>
        new(a.Total - b.Total, a.Done - b.Done, a.Failed - b.Failed, a.Pending - b.Pending, a.Fits - b.Fits);
}

/// <param name="LackingMetrics">Those that are stored, and not done only because a metric was added since.</param>
internal readonly record struct FitCounts(long Total, long Done, long Pending, long LackingMetrics)
{
    public static FitCounts operator +(FitCounts a, FitCounts b) =>
        new(a.Total + b.Total, a.Done + b.Done, a.Pending + b.Pending, a.LackingMetrics + b.LackingMetrics);

    public static FitCounts operator -(FitCounts a, FitCounts b) =>
        new(a.Total - b.Total, a.Done - b.Done, a.Pending - b.Pending, a.LackingMetrics - b.LackingMetrics);
}
