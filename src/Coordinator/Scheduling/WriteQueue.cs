namespace TopK.Coordinator.Scheduling;

/// <summary>
/// A study's events on their way to the journal. One write is in flight at a time, and all that arrives
/// meanwhile goes in the next, so a slow database costs latency and not throughput.
/// </summary>
internal sealed class WriteQueue(string study, StudyLedger ledger, SchedulerOptions options, List<Effect> effects)
{
    private const int MaxEventsPerWrite = 64;

    // Replaying an event costs about as much as this many more bytes of it would.
    private const int EventOverheadBytes = 2048;

    private readonly Queue<(StudyEvent Event, Action Then)> waiting = [];
    private readonly List<(JournalRecord Record, Action Then)> inFlight = [];
    private long bytesSinceSnapshot;
    private long snapshotBytes;

    public bool IsIdle => inFlight.Count == 0;

    /// <summary>Until this is true, a write by an earlier scheduler can still commit, so the ledger may be behind the journal.</summary>
    public bool HasWritten { get; private set; }

    public static long Weigh(JournalRecord record) => record.Bytes.Length + EventOverheadBytes;

    /// <summary>Counts what recovery had to replay, or frequent restarts would never reach a snapshot.</summary>
    public void Resume(RecoveredStudy recovered) => (snapshotBytes, bytesSinceSnapshot) = (recovered.SnapshotBytes, recovered.ReplayedBytes);

    /// <param name="then">Runs once the event is in the journal and in the ledger.</param>
    public void Write(StudyEvent happened, Action then)
    {
        waiting.Enqueue((happened, then));
        Flush();
    }

    public void Stored()
    {
        Invariant.Assert(!IsIdle, "the journal confirms only what it was sent");
        foreach (var (record, then) in inFlight)
        {
            ledger.Apply(record);
            bytesSinceSnapshot += Weigh(record);
            then();
        }

        inFlight.Clear();
        HasWritten = true;
        Flush();
    }

    /// <summary>Recovery may have replayed much, as it does when it first meets an older store, and no write may ever follow.</summary>
    public void SnapshotIfDue()
    {
        if (IsIdle && ledger.IsDefined && bytesSinceSnapshot >= Math.Max(options.SnapshotBytes, 2 * snapshotBytes))
        {
            var snapshot = ledger.ToSnapshot();
            (snapshotBytes, bytesSinceSnapshot) = (snapshot.Bytes.Length, 0);
            effects.Add(new TakeSnapshot(study, snapshot));
        }
    }

    private void Flush()
    {
        if (!IsIdle || waiting.Count == 0)
        {
            return;
        }

        SnapshotIfDue();
        while (inFlight.Count < MaxEventsPerWrite && waiting.TryDequeue(out var next))
        {
            var position = ledger.Outline.Position + inFlight.Count + 1;
            inFlight.Add((JournalRecord.Of(next.Event, study, position), next.Then));
        }

        effects.Add(new Append(study, [.. inFlight.Select(write => write.Record)]));
    }
}
