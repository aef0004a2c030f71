namespace TopK.Coordinator.Scheduling;

/// <summary>Counts of trials, which add up over cells. A trial is done when every estimator that wants it has it.</summary>
internal readonly record struct Progress(long Total, long Done, long Failed, long Pending, long PendingFits)
{
    public long SetAside => Total - Done - Pending;

    public static Progress operator +(Progress a, Progress b) =>
        new(a.Total + b.Total, a.Done + b.Done, a.Failed + b.Failed, a.Pending + b.Pending, a.PendingFits + b.PendingFits);

    public static Progress operator -(Progress a, Progress b) =>
        new(a.Total - b.Total, a.Done - b.Done, a.Failed - b.Failed, a.Pending - b.Pending, a.PendingFits - b.PendingFits);
}
