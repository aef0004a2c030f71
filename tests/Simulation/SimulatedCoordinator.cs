using Google.Protobuf;
using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;

namespace TopK.Tests.Simulation;

/// <summary>The real <see cref="Scheduler"/> in a shell that can crash before, during and after each write.</summary>
internal sealed class SimulatedCoordinator(History history, SchedulerOptions options)
{
    private readonly Dictionary<string, (int Position, StudySnapshot State)> snapshots = [];
    private readonly Dictionary<(string Worker, ulong Batch), BatchResult> received = [];
    private Dictionary<string, int> positions = [];
    private Scheduler? scheduler;
    private uint epoch;

    /// <summary>What has been committed.</summary>
    public Dictionary<string, List<StudyEvent>> Journals { get; } = [];

    /// <summary>The planted bug: a write counts as stored once it is sent.</summary>
    public bool TrustsUnfinishedWrites { get; init; }

    private World World => history.World;

    private Moment Now => new(World.Now);

    public void Start()
    {
        positions = Journals.ToDictionary(journal => journal.Key, journal => journal.Value.Count);
        var started = scheduler = new(options, ++epoch, Journals.Keys.Select(study => new RecoveredStudy(study, Recover(study))));
        World.Every(0.5, () =>
        {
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
        Journals[study].Skip(position).ToList().ForEach(ledger.Apply);
        return ledger;
    }

    public void Receive(IMessage message)
    {
        if (message is BatchResult result)
        {
            received[(result.Worker, result.BatchId)] = result;
        }

        Step(scheduler, () => message is WorkerReport report ? scheduler.Hear(report, Now) : scheduler.Record((BatchResult)message, Now));
    }

    public void Ask(ControlRequest request, Action<ControlReply> onReply) => Step(scheduler, () => scheduler.Control(request, onReply, Now));

    private void Step(Scheduler? expected, Func<Effect[]> command)
    {
        foreach (var effect in expected is not null && expected == scheduler ? command() : [])
        {
            switch (effect)
            {
                case Send send:
                    CheckDurable(send);
                    World.Send(send.Message, history.Workers[send.Worker].Receive);
                    break;
                case Reply reply:
                    World.After(0, () => ((Action<ControlReply>)reply.Client)(reply.Message));
                    break;
                case Append append:
                    Write(expected, append);
                    break;
            }
        }
    }

    private void Write(Scheduler writer, Append append)
    {
        var position = positions.GetValueOrDefault(append.Study);
        positions[append.Study] = position + append.Events.Count;
        if (append.Snapshot is not null && !World.Strikes("snapshot lost", 0.2))
        {
            snapshots[append.Study] = (position, append.Snapshot.Clone());
        }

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
                World.Within(10, () => Commit(append, position));
            }
            else if (!Commit(append, position) || World.Strikes("crash after a write", 0.03))
            {
                CrashIfCurrent(writer);
            }
            else if (!TrustsUnfinishedWrites)
            {
                Step(writer, () => writer.Stored(append.Study, Now));
            }
        });
    }

    private void CrashIfCurrent(Scheduler writer)
    {
        if (scheduler == writer)
        {
            Crash();
        }
    }

    /// <summary>Fails as the journal's unique index does, if the sequence number is taken.</summary>
    private bool Commit(Append append, int position)
    {
        var journal = Journals.GetValueOrDefault(append.Study, []);
        if (journal.Count != position)
        {
            return false;
        }

        journal.AddRange(append.Events);
        Journals[append.Study] = journal;
        return true;
    }

    private void CheckDurable(Send send)
    {
        if (send.Message is Acknowledgement acknowledgement && received[(send.Worker, acknowledgement.BatchId)] is var result)
        {
            var stored = Journals.GetValueOrDefault(result.Study, []).Select(happened => happened.Recorded).OfType<BatchResult>().ToList();
            history.Check(stored.Exists(batch => batch.BatchId == result.BatchId) || Trials([result]).IsSubsetOf(Trials(stored)), "an acknowledged result is not in the journal");
        }
    }

    private static HashSet<(SeriesKey, int)> Trials(IEnumerable<BatchResult> batches) =>
        [.. from batch in batches from series in batch.Series() from replicate in Enumerable.Range(batch.From, batch.Count) select (series, replicate)];
}
