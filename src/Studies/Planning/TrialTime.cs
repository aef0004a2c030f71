namespace TopK.Studies.Planning;

/// <param name="Size">The size of the graph that was timed.</param>
public readonly record struct TrialTime(double PerGraph, double PerFit, double Size)
{
    public TrialTime ScaledTo(double size) => new(PerGraph * size / Size, PerFit * size / Size, size);
}
