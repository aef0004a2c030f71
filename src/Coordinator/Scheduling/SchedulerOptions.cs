namespace TopK.Coordinator.Scheduling;

/// <summary>The scheduler's constants. Times are in seconds.</summary>
public sealed record SchedulerOptions
{
    /// <summary>A local run computes the study that it was given, and no other.</summary>
    public string? OnlyStudy { get; init; }

    /// <summary>Whether to decide and send notices.</summary>
    public bool Notifies { get; init; }

    /// <summary>How long a study with work may store nothing, before that is a notice.</summary>
    public double StallNoticeSeconds { get; init; } = 300;

    public double BatchSeconds { get; init; } = 1;

    /// <summary>Beyond this many threads, batches grow longer so that they come no more often.</summary>
    public int ThreadsAtFullRate { get; init; } = 100;

    public int MaxFitsPerBatch { get; init; } = Limits.FitsOfABatch;

    /// <summary>How many replicates past a setting's oldest unfinished batch may be issued.</summary>
    public int Window { get; init; } = 1 << 20;

    /// <summary>A worker that is silent for this long is taken for lost.</summary>
    public double SilenceSeconds { get; init; } = 10;

    /// <summary>The least time before a slow batch is given to a second worker too.</summary>
    public double StallSeconds { get; init; } = 10;

    /// <summary>How long work that fits no worker's memory waits for a larger one, before it is set aside.</summary>
    public double MemoryPatienceSeconds { get; init; } = 60;

    /// <summary>How long a study that no connected worker can run waits for one that can, before it is set aside.</summary>
    public double AbilityPatienceSeconds { get; init; } = double.PositiveInfinity;

    public int LossesBeforeIsolation { get; init; } = 2;

    public int DeathsBeforeSetAside { get; init; } = 3;

    /// <summary>A setting that has lost this many trials and finished none is not tried further.</summary>
    public int SetAsideBeforeGivingUp { get; init; } = 5;

    /// <summary>A user's model that has failed this often and never succeeded is not tried further.</summary>
    public int FailuresBeforeGivingUp { get; init; } = 20;

    /// <summary>A snapshot follows this many bytes of events, which bounds the time to recover.</summary>
    public int SnapshotBytes { get; init; } = 1 << 20;
}
