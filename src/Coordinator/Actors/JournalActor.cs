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

/// <summary>The persistent actor of one study. It hands its parent the recovered ledger, and from then on only writes.</summary>
internal sealed class JournalActor : ReceivePersistentActor
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly CoordinatorSetup setup;
    private readonly string study;
    private readonly bool isNew;
    private StudyLedger? ledger = new();
    private long snapshotBytes;
    private long replayedBytes;
    private int snapshotsInFlight;
    private bool isRetiring;
    private bool hasRaisedFormat;

    /// <param name="isNew">Whether the scheduler believes that nothing is stored under this name.</param>
    public JournalActor(CoordinatorSetup setup, string study, bool isNew)
    {
        (this.setup, this.study, this.isNew) = (setup, study, isNew);
        Recover<SnapshotOffer>(offer => Restore((PackedSnapshot)offer.Snapshot));
        Recover<StudyEvent>(Replay);
        Recover<RecoveryCompleted>(_ => HandOver());

        Command<Append>(Write);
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
    }

    public override string PersistenceId => StudyRows.PersistenceId(study);

    protected override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        // An exception from the fold comes with its event. Any other is the database's, unless a record could not be parsed.
        var explained = message is null || reason is TopKException
            ? setup.Store.Explain(reason)
            : new UnreadableStudyException($"Its journal cannot be replayed: {reason.Message}");
        if (explained is UnreadableStudyException && !isNew)
        {
            log.Warning("The study {Study} is left out. {Cause}", study, explained.Message);
            Context.Parent.Tell(RecoveredStudy.Unreadable(study, explained.Message));
            Context.Stop(Self);
        }
        else
        {
            Fail(reason);
        }
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    private static void Fail(Exception cause)
    {
        Context.Parent.Tell(new JournalFailed(cause));
        Context.Stop(Context.Self);
    }

    private void Restore(PackedSnapshot snapshot)
    {
        (ledger, snapshotBytes) = (new(snapshot), snapshot.Bytes.Length);
    }

    private void Replay(StudyEvent happened)
    {
        var record = JournalRecord.Of(happened, LastSequenceNr);
        ledger!.Apply(record);
        replayedBytes += WriteQueue.Weigh(record);
    }

    private void HandOver()
    {
        if (!isNew)
        {
            Context.Parent.Tell(new RecoveredStudy(study, ledger!, snapshotBytes, replayedBytes));
        }
        else if (LastSequenceNr > 0)
        {
            throw new StoreException($"A write to '{study}' that had timed out has reached the store after all.", isPassing: true);
        }

        ledger = null;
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
        setup.Store.ConfirmWriter();

        // Before the event, so that an older release refuses the store from the moment that it could misread it.
        if (!hasRaisedFormat)
        {
            setup.Store.RaiseFormat(Formats.Latest);
            hasRaisedFormat = true;
        }

        if (append.Snapshot is not null)
        {
            snapshotsInFlight++;
            SaveSnapshot(append.Snapshot);
        }

        var started = Context.System.Scheduler.MonotonicClock;
        var left = append.Records.Count;
        PersistAll(append.Records.Select(record => record.Parse()), _ =>
        {
            if (--left == 0)
            {
                Context.Parent.Tell(new Appended(study, Context.System.Scheduler.MonotonicClock - started));
            }
        });
    }
}
