using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Event;
using Google.Protobuf;
using TopK.Messages;

namespace TopK.WorkerNode;

/// <summary>Asks the worker to hand back its work. It answers with the same message once the coordinator has all its results.</summary>
internal sealed record LeaveRequest;

/// <summary>Connects a <see cref="WorkerSession"/> to the coordinator and to the compute threads.</summary>
[SuppressMessage("Design", "CA1001", Justification = "An actor releases what it owns in PostStop.")]
internal sealed class WorkerActor : ReceiveActor, IWithTimers, IWorkerOutputs
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly WorkerSession session;
    private readonly ComputePool pool;
    private readonly IActorRef coordinator;
    private IActorRef? awaitingLeave;

    /// <param name="onOrders">Told of each answer from the coordinator, so that the host can see silence or a refusal.</param>
    public WorkerActor(WorkerIdentity identity, IActorRef coordinator, Action<Orders> onOrders)
    {
        this.coordinator = coordinator;
        var self = Self;
        pool = new(identity.Threads, outcome => self.Tell(outcome));
        session = new(identity, this);

        Receive<Heartbeat>(_ => session.Report());
        Receive<Batch>(session.Accept);
        Receive<BatchResult>(result => session.Finish(result, Now));
        Receive<BatchAbandoned>(abandoned =>
        {
            log.Error("Batch {Batch} of {Study} was abandoned: {Cause}", Batch.Label(abandoned.Batch.Id), abandoned.Batch.Study, abandoned.Cause.Message);
            session.Abandon(abandoned.Batch.Id, abandoned.Cause is OutOfMemoryException ? "ran out of memory" : abandoned.Cause.Message);
        });
        Receive<Orders>(orders =>
        {
            onOrders(orders);
            session.Obey(orders, Now);
            ConfirmLeave();
        });
        Receive<Acknowledgement>(acknowledgement =>
        {
            session.Acknowledge(acknowledgement.BatchId);
            ConfirmLeave();
        });
        Receive<LeaveRequest>(_ =>
        {
            awaitingLeave = Sender;
            session.Leave();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private static double Now => Context.System.Scheduler.MonotonicClock.TotalSeconds;

    void IWorkerOutputs.Send(IMessage toCoordinator) => coordinator.Tell(toCoordinator);

    void IWorkerOutputs.Start(Batch batch) => pool.Start(batch);

    void IWorkerOutputs.Cancel(ulong batchId) => pool.Cancel(batchId);

    protected override void PreStart()
    {
        session.Report();
        Timers.StartPeriodicTimer(nameof(Heartbeat), new Heartbeat(), TimeSpan.FromSeconds(1));
    }

    protected override void PostStop() => pool.Dispose();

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
