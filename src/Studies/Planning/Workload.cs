namespace TopK.Studies.Planning;

/// <param name="EstimateBytes">The part of the stored bytes that kept estimates take.</param>
public readonly record struct Workload(double Trials, double Graphs, double Seconds, double StoredBytes, double EstimateBytes)
{
    public static Workload operator +(Workload a, Workload b) =>
        new(a.Trials + b.Trials, a.Graphs + b.Graphs, a.Seconds + b.Seconds, a.StoredBytes + b.StoredBytes, a.EstimateBytes + b.EstimateBytes);
}
