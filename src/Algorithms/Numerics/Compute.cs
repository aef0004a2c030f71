namespace TopK.Algorithms.Numerics;

/// <summary>A loop whose indices write disjoint outputs, so that any split among threads gives the same bits.</summary>
internal interface IRangeKernel
{
    void Run(int from, int to);
}

/// <summary>The cores that a computation may use, and the signal to abandon it.</summary>
internal readonly record struct Compute(ThreadTeam? Team, CancellationToken Cancellation)
{
    // Below this many edge visits, waking a thread costs more than it saves.
    private const int ParallelWork = 200_000;

    public static Compute Serial => default;

    /// <summary>For the graphs that it draws, and all that is computed on them.</summary>
    public TrialMemory Memory { get => field ?? TrialMemory.None; init; }

    public void For<TKernel>(int count, int work, TKernel kernel) where TKernel : struct, IRangeKernel
    {
        Cancellation.ThrowIfCancellationRequested();
        if (work >= ParallelWork && Team is { IdleCores: > 0 })
        {
            Team.Share(count, kernel);
        }
        else
        {
            kernel.Run(0, count);
        }
    }
}
