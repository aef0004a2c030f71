using Akka.Actor;
using TopK.WorkerNode;

namespace TopK.Hosting.Cluster;

/// <summary>A node that computes.</summary>
public sealed class WorkerHost(NodeAddress address, WorkerRuntime runtime) : ClusterNode(address, "worker")
{
    // Longer than a failover.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(10);

    private IActorRef? worker;

    /// <summary>Why the worker cannot take work now, if it cannot.</summary>
    public string? Unreadiness => !IsMember ? "not in the cluster"
        : Silence.TotalSeconds > 10 ? "no coordinator is answering"
        : runtime.LastContact?.Refusal is { Length: > 0 } refusal ? refusal
        : null;

    private TimeSpan Silence => runtime.LastContact is { } contact ? TimeSpan.FromMilliseconds(Environment.TickCount64 - contact.At) : TimeSpan.MaxValue;

    protected override void Start(ActorSystem system, IActorRef coordinator) =>
        worker = system.ActorOf(WorkerActor.PropsFor(runtime, coordinator), "worker");

    protected override string? ReasonToRejoin(TimeSpan sinceJoining) => sinceJoining > LongestSilence && Silence > LongestSilence
        ? "no coordinator is answering"
        : null;

    protected override Task DrainAsync() => IsMember && worker is not null ? ActorSystems.DrainAsync(worker, DrainTime) : Task.CompletedTask;
}
