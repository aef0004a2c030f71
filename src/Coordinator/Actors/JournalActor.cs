using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;

namespace TopK.Coordinator.Actors;

internal sealed record Appended(string Study, TimeSpan Latency);

internal sealed record JournalFailed(Exception Cause);

/// <summary>Stops the actor once its snapshots are written, so that none can land after its study is erased.</summary>
internal sealed record Retire;

/// <summary>
/// The persistent actor of one study, which only writes. Akka's replay would stop at the first damaged row,
/// so the store reads the journal, for a coordinator as for everyone else.
/// </summary>
internal sealed class JournalActor : ReceivePersistentActor
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Store store;
    private readonly string study;
    private int snapshotsInFlight;
    private bool isRetiring;

    public JournalActor(Store store, string study)
    {
        (this.store, this.study) = (store, study);

        Command<Append>(Write);
        Command<TakeSnapshot>(take => Save(take.Snapshot));
        Command<SaveSnapshotSuccess>(saved => DeleteSnapshots(new(saved.Metadata.SequenceNr - 1)));
        Command<SaveSnapshotFailure>(_ =>
        {
            log.Warning("A snapshot of {Study} was not saved, so its next recovery takes longer", study);
            EndSnapshot();
        });
        Command<DeleteSnapshotsSuccess>(_ => EndSnapshot());
        Command<DeleteSnapshotsFailure>(_ => EndSnapshot());
        Command<Retire>(_ =>
        {
            isRetiring = true;
            StopIfRetired();
        });
        Recover<RecoveryCompleted>(_ => { });
    }

    public override string PersistenceId => StudyRows.PersistenceId(study);

    /// <summary>It still learns the last sequence number.</summary>
    public override Recovery Recovery => Recovery.None;

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    private static void Fail(Exception cause)
    {
        Context.Parent.Tell(new JournalFailed(cause));
        Context.Stop(Context.Self);
    }

    private void Save(PackedSnapshot snapshot)
    {
        store.ConfirmWriter();
        snapshotsInFlight++;
        SaveSnapshot(snapshot);
    }

    private void EndSnapshot()
    {
        snapshotsInFlight--;
        StopIfRetired();
    }

    private void StopIfRetired()
    {
        if (isRetiring && snapshotsInFlight == 0)
        {
            Context.Stop(Self);
        }
    }

    private void Write(Append append)
    {
        store.ConfirmWriter();
        if (append.Records[0].Position != LastSequenceNr + 1)
        {
            throw new StoreException($"A write to '{study}' that had timed out has reached the store after all.", isPassing: true);
        }

        var started = Context.System.Scheduler.MonotonicClock;
        var left = append.Records.Count;
        PersistAll(append.Records, _ =>
        {
            if (--left == 0)
            {
                Context.Parent.Tell(new Appended(study, Context.System.Scheduler.MonotonicClock - started));
            }
        });
    }
}
