using Google.Protobuf;
using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;

namespace TopK.Tests.Simulation;

/// <summary>The real <see cref="Scheduler"/> in a shell that can crash before, during and after each write.</summary>
internal sealed class SimulatedCoordinator(History history, SchedulerOptions options)
{
    private readonly Dictionary<string, (int Position, PackedSnapshot State)> snapshots = [];
    private readonly Dictionary<(string Worker, ulong Batch), BatchResult> received = [];
    private readonly Dictionary<ulong, double> issuedAt = [];
    private readonly HashSet<string> marked = [];

    // The last moment at which each study was being deleted. Marking waits for earlier writes, so none of those lands later.
    private readonly Dictionary<string, double> deletedAt = [];
    private readonly HashSet<string> deleting = [];
    private Dictionary<string, int> positions = [];
    private Scheduler? scheduler;

    /// <summary>What has been committed.</summary>
    public Dictionary<string, List<StudyEvent>> Journals { get; } = [];

    public uint Epoch { get; private set; }

    private bool TrustsUnfinishedWrites => history.Bug == PlantedBug.AcknowledgeBeforeCommit;

    private World World => history.World;

    private Moment Now => new(World.Now);

    public void Start()
    {
        positions = Journals.ToDictionary(journal => journal.Key, journal => journal.Value.Count);
        deleting.IntersectWith(marked);
        RecoveredStudy Recovered(string study) => marked.Contains(study) ? RecoveredStudy.Deleted(study) : new(study, Recover(study));
        var started = scheduler = new(options, ++Epoch, Journals.Keys.Select(Recovered));
        World.Every(0.5, () =>
        {
            history.Witness.NoteSilences();
            Step(started, () => started.Tick(Now));
            started.CheckInvariants();
            return scheduler == started;
        });
    }

    public void Crash()
    {
        if (scheduler is not null)
        {
            scheduler = null;
            World.Within(6, Start);
        }
    }

    public StudyLedger Recover(string study)
    {
        var (position, state) = snapshots.GetValueOrDefault(study);
        StudyLedger ledger = state is null ? new() : new(state);
        foreach (var (index, happened) in Journals[study].Index().Skip(position))
        {
            ledger.Apply(JournalRecord.Of(happened, study, index + 1));
        }

        return ledger;
    }

    public void Receive(IMessage message)
    {
        switch (message)
        {
            case WorkerReport report when scheduler is not null:
                history.Witness.Heard(report);
                Step(scheduler, () => scheduler.Hear(report, Now));
                break;
            case BatchResult result:
                received[(result.Worker, result.BatchId)] = result;
                Step(scheduler, () => scheduler.Record(result, Now));
                break;
            case KeptFitsRequest request when scheduler is not null:
                World.Note("kept estimates fetched");
                World.Send(new KeptFits { BatchId = request.Batch.Id }, history.Workers[request.Worker].Receive);
                break;
            case FileRequest request:
                Step(scheduler, () => scheduler.Fetch(request, Now));
                break;
        }
    }

    public void Ask(ControlRequest request, Action<ControlReply> onReply) => Step(scheduler, () => scheduler.Control(request, onReply, Now));

    public void Delete(string study)
    {
        var asked = World.Now;
        if (scheduler is not null && Journals.ContainsKey(study))
        {
            deleting.Add(study);
        }

        Ask(new() { Delete = study }, reply => history.Check(
            reply.Verdict != Verdict.Done || marked.Contains(study) || deletedAt.GetValueOrDefault(study, -1) >= asked,
            "a delete was confirmed, and the store does not have it"));
    }

    private void Step(Scheduler? expected, Func<Effect[]> command)
    {
        foreach (var effect in expected is not null && expected == scheduler ? command() : [])
        {
            switch (effect)
            {
                case Send send:
                    issuedAt.TryAdd((send.Message as Batch)?.Id ?? 0, World.Now);
                    CheckDurable(send);
                    World.Send(send.Message, history.Workers[send.Worker].Receive);
                    break;
                case Reply reply:
                    World.After(0, () => ((Action<ControlReply>)reply.Client)(reply.Message));
                    break;
                case Append append:
                    append.Events().ForEach(happened => history.Witness.Judge(append.Study, happened));
                    Write(expected, append);
                    break;
                case TakeSnapshot take when !World.Strikes("snapshot lost", 0.2):
                    snapshots[take.Study] = ((int)take.Snapshot.Head.Position, take.Snapshot);
                    break;
                case MarkDeleted mark:
                    Mark(expected, mark.Study);
                    break;
                case Erase erase:
                    EraseSome(expected, erase.Study);
                    break;
            }
        }
    }

    private void Write(Scheduler writer, Append append)
    {
        var (position, sent) = (positions.GetValueOrDefault(append.Study), World.Now);
        positions[append.Study] = position + append.Records.Count;
        if (TrustsUnfinishedWrites)
        {
            World.After(0, () => Step(writer, () => writer.Stored(append.Study, Now)));
        }

        World.Within(World.Strikes("slow write", 0.1) ? 3 : 0.01, () =>
        {
            if (World.Strikes("crash before a write", 0.03))
            {
                CrashIfCurrent(writer);
            }
            else if (World.Strikes("write commits after its writer's crash", 0.02))
            {
                CrashIfCurrent(writer);
                World.Within(10, () => Commit(append, position, sent));
            }
            else if (!Commit(append, position, sent) || World.Strikes("crash after a write", 0.03))
            {
                CrashIfCurrent(writer);
            }
            else if (!TrustsUnfinishedWrites)
            {
                Step(writer, () => writer.Stored(append.Study, Now));
            }
        });
    }

    private void Mark(Scheduler writer, string study) => World.Within(0.5, () =>
    {
        if (scheduler != writer || World.Strikes("crash before a write", 0.1))
        {
            CrashIfCurrent(writer);
            return;
        }

        snapshots.Remove(study);
        if (history.Bug != PlantedBug.ForgetTheMark)
        {
            marked.Add(study);
            deletedAt[study] = World.Now;
        }

        Step(writer, () => writer.Marked(study, Now));
    });

    private void EraseSome(Scheduler writer, string study) => World.Within(2, () =>
    {
        if (scheduler != writer || World.Strikes("crash while erasing", 0.3))
        {
            CrashIfCurrent(writer);
        }
        else if (Journals[study] is { Count: > 4 } journal)
        {
            journal.RemoveRange(journal.Count / 2, journal.Count - journal.Count / 2);
            EraseSome(writer, study);
        }
        else
        {
            _ = (Journals.Remove(study), positions.Remove(study), marked.Remove(study), deleting.Remove(study));
            deletedAt[study] = World.Now;
            Step(writer, () => writer.Erased(study, Now));
        }
    });

    private void CrashIfCurrent(Scheduler writer)
    {
        if (scheduler == writer)
        {
            Crash();
        }
    }

    /// <summary>Fails as the journal's unique index does, if the sequence number is taken.</summary>
    private bool Commit(Append append, int position, double sent)
    {
        var journal = Journals.GetValueOrDefault(append.Study, []);
        if (journal.Count != position || sent < deletedAt.GetValueOrDefault(append.Study))
        {
            return false;
        }

        journal.AddRange(append.Events());
        Journals[append.Study] = journal;
        return true;
    }

    private void CheckDurable(Send send)
    {
        if (send.Message is not Acknowledgement acknowledgement)
        {
            return;
        }

        var result = received[(send.Worker, acknowledgement.BatchId)];
        var journal = Journals.GetValueOrDefault(result.Study, []);
        var isDeleted = deleting.Contains(result.Study) || deletedAt.GetValueOrDefault(result.Study) >= issuedAt[result.BatchId];
        var stored = journal.Select(happened => happened.Recorded).OfType<BatchResult>().ToList();
        var isStored = stored.Exists(batch => batch.BatchId == result.BatchId) || Measurements([result]).IsSubsetOf(Measurements(stored));
        history.Check(isStored || isDeleted, "an acknowledged result is not in the journal");
    }

    /// <summary>A failure is all that there is to know of its trial, whatever the metrics.</summary>
    private static HashSet<(SeriesKey, int, string)> Measurements(IEnumerable<BatchResult> batches) =>
    [
        .. from batch in batches
           from fit in Scenario.Fits(new() { Recorded = batch })
           from metric in fit.Status < TrialStatus.Failed ? batch.Metrics : [Recording.Exact]
           select (fit.Series, fit.Replicate, metric),
    ];
}
