namespace TopK.Studies.Planning;

public readonly record struct Workload(double Trials, double Graphs, double Seconds, double StoredBytes)
{
    public static Workload operator +(Workload a, Workload b) =>
        new(a.Trials + b.Trials, a.Graphs + b.Graphs, a.Seconds + b.Seconds, a.StoredBytes + b.StoredBytes);
}
