namespace TopK.Coordinator.Scheduling;

/// <summary>The time of a command: a clock that never jumps for time-outs, and the calendar for the journal.</summary>
internal readonly record struct Moment(double Seconds, long UnixMilliseconds = 0);

/// <summary>What the parts of one scheduler share.</summary>
/// <param name="epoch">Tells this scheduler's batches from those of the ones before it.</param>
internal sealed class SchedulerContext(SchedulerOptions options, uint epoch)
{
    private uint batches;

    public SchedulerOptions Options => options;

    public uint Epoch => epoch;

    public Moment Moment { get; set; }

    public double Now => Moment.Seconds;

    public long UnixMilliseconds => Moment.UnixMilliseconds;

    public List<Effect> Effects { get; } = [];

    public LeaseTable Leases { get; } = new();

    public ulong NextBatchId() => ((ulong)epoch << 32) | ++batches;

    public bool Issued(ulong batchId) => batchId >> 32 == epoch;

    public void Acknowledge(BatchResult result) => Effects.Add(new Send(result.Worker, new Acknowledgement { BatchId = result.BatchId }));
}
