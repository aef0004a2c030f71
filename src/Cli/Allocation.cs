namespace TopK.Cli;

/// <summary>This process's share of its machine. Slurm often states a share that it does not enforce.</summary>
internal sealed class Allocation(Func<string, string?> environment, int machineCores)
{
    // As the runtime takes of a container's limit.
    private const double ShareOfHeap = 0.75;
    private const long Mebibyte = 1 << 20, SmallestHeap = 200_000_000;

    public static Allocation Own { get; } = new(Environment.GetEnvironmentVariable, Environment.ProcessorCount);

    public int Cores => (int)Math.Clamp(SlurmCores ?? machineCores, 1, machineCores);

    public long? MemoryBytes => Mebibyte * ((Number("SLURM_MEM_PER_NODE") / TasksOnNode) ?? (Number("SLURM_MEM_PER_CPU") * SlurmCores));

    private long? SlurmCores => Number("SLURM_CPUS_PER_TASK") ?? (Number("SLURM_CPUS_ON_NODE") / TasksOnNode);

    /// <summary>Those of one <c>srun</c>, which lists them by node as in <c>2(x3),1</c>. A batch script is alone.</summary>
    private long TasksOnNode
    {
        get
        {
            var byNode =
                from run in environment("SLURM_STEP_TASKS_PER_NODE")?.Split(',') ?? []
                let parts = run.TrimEnd(')').Split("(x")
                from tasks in Enumerable.Repeat(Positive(parts[0]), (int?)Positive(parts.ElementAtOrDefault(1)) ?? 1)
                select tasks;
            return byNode.ElementAtOrDefault((int?)Number("SLURM_NODEID") ?? 0) ?? 1;
        }
    }

    /// <summary>Tells the collector, by whose limit trials are admitted too.</summary>
    public void LimitHeap()
    {
        long?[] limits = [(long?)(MemoryBytes * ShareOfHeap), AddressSpace.HeapBytes];
        if (limits.Min() is { } limit && limit < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)Math.Max(limit, SmallestHeap));
            GC.RefreshMemoryLimit();
        }
    }

    /// <summary>For Slurm, 0 means no limit.</summary>
    private static long? Positive(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 ? number : null;

    private long? Number(string variable) => Positive(environment(variable));
}
