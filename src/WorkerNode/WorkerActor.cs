using Akka.Actor;
using Akka.Event;
using TopK.WorkerNode.Code;

namespace TopK.WorkerNode;

/// <summary>Asks the worker to hand back its work. It answers with the same message once the coordinator has all its results.</summary>
public sealed record LeaveRequest;

/// <summary>Feeds a <see cref="WorkerSession"/> with the coordinator's messages, the threads' results and a heartbeat.</summary>
public sealed class WorkerActor : ReceiveActor, IWithTimers
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly WorkerRuntime runtime;
    private readonly WorkerSession session;
    private readonly HashSet<string> loggedRefusals = [];
    private IActorRef? awaitingLeave;

    public WorkerActor(WorkerRuntime runtime, IActorRef coordinator)
    {
        (this.runtime, session) = (runtime, runtime.Session);
        runtime.Attach(Self, coordinator);
        session.Reconnect();

        Receive<Heartbeat>(_ =>
        {
            CollectOutcomes();
            session.Report();
        });
        Receive<OutcomesWaiting>(_ => CollectOutcomes());
        Receive<Batch>(batch =>
        {
            log.Debug("Took batch {Batch} of {Study}", Batches.Label(batch.Id), batch.Study);
            session.Accept(batch, Now);
        });
        Receive<Piece>(piece => session.Receive(piece, Now));
        Receive<KeptFits>(kept => session.Receive(kept, Now));
        Receive<Orders>(Obey);
        Receive<Acknowledgement>(acknowledgement =>
        {
            session.Acknowledge(acknowledgement.BatchId);
            ConfirmLeave();
        });
        Receive<LeaveRequest>(_ =>
        {
            awaitingLeave = Sender;
            CollectOutcomes();
            session.Leave();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private static double Now => Environment.TickCount64 / 1000.0;

    public static Props PropsFor(WorkerRuntime runtime, IActorRef coordinator) => Props.Create(() => new WorkerActor(runtime, coordinator));

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Heartbeat), new Heartbeat(), TimeSpan.Zero, TimeSpan.FromSeconds(1));

    private void Obey(Orders orders)
    {
        if (orders.Refusal.Length > 0 && orders.Refusal != runtime.LastContact?.Refusal)
        {
            log.Error("The coordinator refuses this worker. {Cause}", orders.Refusal);
        }

        runtime.LastContact = new(Environment.TickCount64, orders);
        if (!orders.IsSuspended)
        {
            session.Obey(orders, Now);
            ConfirmLeave();
        }
    }

    private void CollectOutcomes()
    {
        while (runtime.Outcomes.TryDequeue(out var outcome))
        {
            if (outcome is BatchAbandoned(var refused, UnusableFileException unusable))
            {
                if (loggedRefusals.Add(unusable.Message))
                {
                    log.Error("This worker cannot run the code of {Study}. {Cause}", refused.Study, unusable.Message);
                }

                session.Refuse(refused.Id, unusable.Id, unusable.Message, Now);
            }
            else if (outcome is BatchAbandoned(var batch, var cause))
            {
                log.Error("Abandoned batch {Batch} of {Study}: {Cause}", Batches.Label(batch.Id), batch.Study, cause.Message);
                session.Abandon(batch.Id, cause is OutOfMemoryException ? "it ran out of memory" : cause.Message);
            }
            else if (outcome is BatchResult result)
            {
                log.Debug(
                    "Computed batch {Batch} of {Study} in {Seconds} s",
                    Batches.Label(result.BatchId),
                    result.Study,
                    Math.Round(result.GraphSeconds + result.FitSeconds, 3));
                session.Finish(result, Now);
            }
        }
    }

    private void ConfirmLeave()
    {
        if (session.HasLeft)
        {
            awaitingLeave?.Tell(new LeaveRequest());
            awaitingLeave = null;
        }
    }

    private sealed record Heartbeat;
}
