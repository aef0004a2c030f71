using Akka.Actor;
using Akka.Event;
using TopK.Coordinator.Scheduling;

namespace TopK.Coordinator.Actors;

internal sealed record SchedulerReady;

/// <param name="Deleted">Those whose erasure an earlier writer left unfinished.</param>
internal sealed record StoredNames(List<string> Live, List<string> Deleted);

/// <summary>A thin shell around <see cref="Scheduler"/>: it recovers the studies, feeds in messages and carries out the effects.</summary>
internal sealed class SchedulerActor : ReceiveActor, IWithTimers
{
    private readonly Observer observer = new(Context.GetLogger());
    private readonly Dictionary<string, IActorRef> journals = [];
    private readonly Dictionary<string, IActorRef> workers = [];
    private readonly CoordinatorSetup setup;

    public SchedulerActor(CoordinatorSetup setup, StoredNames names)
    {
        this.setup = setup;
        foreach (var study in names.Live)
        {
            StartJournal(study, isNew: false);
        }

        var recovered = names.Deleted.ConvertAll(RecoveredStudy.Deleted);
        Receive<RecoveredStudy>(study =>
        {
            recovered.Add(study);
            StartWhenRecovered();
        });
        Receive<Tick>(_ => StartWhenRecovered());
        Receive<JournalFailed>(failed => Context.Parent.Tell(failed));

        void StartWhenRecovered()
        {
            if (recovered.Count == names.Live.Count + names.Deleted.Count)
            {
                var scheduler = new Scheduler(setup.Options, (uint)Random.Shared.NextInt64(), recovered);
                recovered.Clear();
                Become(() => Scheduling(scheduler));
                Context.Parent.Tell(new SchedulerReady());
            }
        }
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private static Moment Now => new(Context.System.Scheduler.MonotonicClock.TotalSeconds, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());

    protected override void PreStart()
    {
        Self.Tell(new Tick());
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(0.5));
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate, loggingEnabled: false);

    private void Scheduling(Scheduler scheduler)
    {
        Receive<WorkerReport>(report =>
        {
            workers[report.Worker] = Sender;
            CarryOut(scheduler.Hear(report, Now));
        });
        Receive<BatchResult>(result => CarryOut(scheduler.Record(result, Now)));
        Receive<FileRequest>(request => CarryOut(scheduler.Fetch(request, Now)));
        Receive<ControlRequest>(request => CarryOut(scheduler.Control(request, Sender, Now)));
        Receive<Tick>(_ => CarryOut(scheduler.Tick(Now)));
        Receive<Appended>(appended =>
        {
            Instruments.JournalLatency.Record(appended.Latency.TotalSeconds);
            CarryOut(scheduler.Stored(appended.Study, Now));
        });
        Receive<JournalRetired>(retired =>
        {
            // On this actor's thread, so that no mark can land after its successor has listed the studies.
            setup.Store.MarkDeleted(retired.Study);
            CarryOut(scheduler.Marked(retired.Study, Now));
        });
        Receive<RowsErased>(erased => erased.Count > 0, erased => EraseSomeRows(erased.Study));
        Receive<RowsErased>(erased => CarryOut(scheduler.Erased(erased.Study, Now)));
        Receive<JournalFailed>(failed => Context.Parent.Tell(failed));
    }

    private void CarryOut(Effect[] effects)
    {
        foreach (var effect in effects)
        {
            observer.Note(effect);
            switch (effect)
            {
                case Send send:
                    workers.GetValueOrDefault(send.Worker)?.Tell(send.Message);
                    break;
                case Reply reply:
                    ((IActorRef)reply.Client).Tell(reply.Message);
                    break;
                case Append append:
                    (journals.GetValueOrDefault(append.Study) ?? StartJournal(append.Study, isNew: true)).Tell(append);
                    break;
                case MarkDeleted mark:
                    journals.Remove(mark.Study, out var journal);
                    Context.WatchWith(journal!, new JournalRetired(mark.Study)).Tell(new Retire());
                    break;
                case Erase erase:
                    EraseSomeRows(erase.Study);
                    break;
                case WorkerDeparted departed:
                    workers.Remove(departed.Worker);
                    break;
            }
        }
    }

    /// <summary>One step for each message, so that erasing stops with this actor.</summary>
    private void EraseSomeRows(string study) =>
        Task.Run(() => new RowsErased(study, setup.Store.EraseSomeRows(study))).PipeTo(Self, failure: cause => new JournalFailed(cause));

    private IActorRef StartJournal(string study, bool isNew) =>
        journals[study] = Context.ActorOf(Props.Create(() => new JournalActor(setup, study, isNew)));

    private sealed record Tick;

    private sealed record JournalRetired(string Study);

    private sealed record RowsErased(string Study, int Count);
}
