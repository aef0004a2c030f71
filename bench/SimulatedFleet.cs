using Akka.Actor;
using Google.Protobuf;
using TopK.WorkerNode;

namespace TopK.Bench;

/// <summary>Workers that speak the real protocol and compute nothing, inside the coordinator's process.</summary>
/// <param name="pace">1 to take as long as the batch really would, 0 to answer at once.</param>
internal sealed class SimulatedFleet(double pace)
{
    private long acknowledged;

    public long Acknowledged => Interlocked.Read(ref acknowledged);

    private double Pace => pace;

    public void Start(ActorSystem system, IActorRef coordinator, int workers)
    {
        foreach (var name in Enumerable.Range(0, workers).Select(number => $"w{number}"))
        {
            system.ActorOf(Props.Create(() => new Member(this, name, coordinator)));
        }
    }

    private sealed class Member : ReceiveActor, IWithTimers, IWorkerOutputs
    {
        private readonly SimulatedFleet fleet;
        private readonly IActorRef coordinator;
        private double busyUntil;

        public Member(SimulatedFleet fleet, string name, IActorRef coordinator)
        {
            (this.fleet, this.coordinator) = (fleet, coordinator);
            var session = new WorkerSession(new(name, name, Threads: 1, long.MaxValue), this, new());
            Receive<string>(_ => session.Report());
            Receive<Batch>(batch => session.Accept(batch, Now));
            Receive<BatchResult>(result => session.Finish(result, Now));
            Receive<Orders>(orders => session.Obey(orders, Now));
            Receive<Acknowledgement>(acknowledgement =>
            {
                Interlocked.Increment(ref fleet.acknowledged);
                session.Acknowledge(acknowledgement.BatchId);
            });
        }

        public ITimerScheduler Timers { get; set; } = null!;

        private static double Now => Environment.TickCount64 / 1000.0;

        public void Send(IMessage toCoordinator) => coordinator.Tell(toCoordinator);

        public void Start(Batch batch)
        {
            var result = FakeResults.Of(batch);
            busyUntil = Math.Max(busyUntil, Now) + fleet.Pace * (result.GraphSeconds + result.FitSeconds);
            Timers.StartSingleTimer(batch.Id, result, TimeSpan.FromSeconds(Math.Max(0, busyUntil - Now)));
        }

        public void Cancel(ulong batchId) => Timers.Cancel(batchId);

        protected override void PreStart() => Timers.StartPeriodicTimer("beat", "beat", TimeSpan.FromSeconds(Random.Shared.NextDouble()), TimeSpan.FromSeconds(1));
    }
}
