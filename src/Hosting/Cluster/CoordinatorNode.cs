using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;

namespace TopK.Hosting.Cluster;

/// <summary>A node that hosts the coordinator singleton when it is the oldest, and can always reach it.</summary>
public sealed class CoordinatorNode(NodeAddress address, Store store) : ClusterNode(address, NodeAddress.CoordinatorRole), ICoordinatorClient
{
    // Longer than the database takes to drop the lock of a dead writer.
    private const long LockedOutMilliseconds = 20_000;

    private volatile IActorRef? coordinator;
    private long lockedOutSince;

    protected override Config RoleConfig => store.JournalConfig();

    public async Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation) => IsMember && coordinator is { } proxy
        ? await CoordinatorClients.AskActorAsync(proxy, request, TimeSpan.FromSeconds(request.HasStatus ? 2 : 5), cancellation)
        : CoordinatorClients.Unavailable("The coordinator node has not joined its cluster yet.");

    ValueTask IAsyncDisposable.DisposeAsync() => ValueTask.CompletedTask;

    protected override void Start(ActorSystem system, IActorRef coordinator)
    {
        this.coordinator = coordinator;
        Volatile.Write(ref lockedOutSince, 0);
        Action<TopKException?> onHealth = trouble =>
            Volatile.Write(ref lockedOutSince, trouble is not StoreBusyException ? 0 : lockedOutSince > 0 ? lockedOutSince : Environment.TickCount64);
        var props = ActorSystems.Coordinator(store, onHealth).ToProps();
        system.ActorOf(ClusterSingletonManager.Props(props, PoisonPill.Instance, ClusterSingletonManagerSettings.Create(system)), SingletonManager);
    }

    protected override string? ReasonToRejoin(TimeSpan sinceJoining) =>
        Volatile.Read(ref lockedOutSince) is > 0 and var since && Environment.TickCount64 - since > LockedOutMilliseconds
            && Address.Seeds.Any(seed => seed != Address.Advertised)
            ? "another cluster holds the store"
            : null;
}
