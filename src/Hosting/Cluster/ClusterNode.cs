using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Serilog;

namespace TopK.Hosting.Cluster;

/// <summary>
/// Keeps this process in the cluster. An actor system that was downed can never rejoin, so a new one is
/// started in its place, for as long as the process runs.
/// </summary>
public abstract class ClusterNode(NodeAddress address, string role)
{
    protected const string SingletonManager = "coordinator";

    private const double JoinSeconds = 15;

    private volatile Akka.Cluster.Cluster? cluster;

    public bool IsMember => cluster is { IsTerminated: false, SelfMember.Status: MemberStatus.Up or MemberStatus.WeaklyUp };

    protected NodeAddress Address => address;

    protected virtual Config RoleConfig => Config.Empty;

    /// <summary>Runs until told to stop, and then leaves in good order.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var mayFound = false;
        while (!stop.IsCancellationRequested)
        {
            var system = await StartSystemAsync(mayFound, stop);
            Start(system, system.ActorOf(ClusterSingletonProxy.Props($"/user/{SingletonManager}", ClusterSingletonProxySettings.Create(system)), "proxy"));
            var (reason, hasJoined) = await WatchAsync(system, stop);
            if (reason is null)
            {
                await DrainAsync();
            }
            else
            {
                Log.Warning("Rejoining the cluster, because {Reason:l}", reason);
            }

            await StopAsync(system);

            // The first seed may be gone for good, and a second cluster does no harm: only one can hold the store.
            mayFound = !hasJoined && role == NodeAddress.CoordinatorRole;
        }
    }

    protected abstract void Start(ActorSystem system, IActorRef coordinator);

    /// <summary>Why this node believes that it is in the wrong cluster, if it does.</summary>
    protected abstract string? ReasonToRejoin(TimeSpan sinceJoining);

    protected virtual Task DrainAsync() => Task.CompletedTask;

    private static async Task StopAsync(ActorSystem system)
    {
        await Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(15)));
        ((ExtendedActorSystem)system).Abort();
    }

    private async Task<ActorSystem> StartSystemAsync(bool mayFound, CancellationToken stop)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                var system = ActorSystems.Start(address.ToConfig(role, mayFound).WithFallback(RoleConfig), address.Tls?.Setup);
                cluster = Akka.Cluster.Cluster.Get(system);
                return system;
            }
            catch (Exception error) when (error is AggregateException or AkkaException or System.Net.Sockets.SocketException)
            {
                // At first the address is probably wrong; later the old system may still be letting go of it.
                if (cluster is null || attempt == 20)
                {
                    throw new TopKException($"Cannot listen on {address.Listen}: {error.GetBaseException().Message}", error);
                }
            }

            await Task.Delay(TimeSpan.FromSeconds(1), stop);
        }
    }

    private async Task<(string? Reason, bool HasJoined)> WatchAsync(ActorSystem system, CancellationToken stop)
    {
        var (clock, hasJoined) = (Stopwatch.StartNew(), false);
        var patience = JoinSeconds * (1 + Random.Shared.NextDouble() / 2);
        while (!stop.IsCancellationRequested)
        {
            if (!hasJoined && IsMember)
            {
                Log.Information("Joined the cluster as a {Role:l} at {Address:l}", role, cluster!.SelfAddress.HostPort());
                hasJoined = true;
                clock.Restart();
            }

            var reason = system.WhenTerminated.IsCompleted || cluster!.IsTerminated
                ? hasJoined ? "this node was downed"
                : "a seed and this node do not trust each other's certificates"
                : hasJoined ? ReasonToRejoin(clock.Elapsed)
                : clock.Elapsed.TotalSeconds > patience
                    ? $"no seed let it in. Check that one of {string.Join(", ", address.Seeds)} runs, advertises that very address, "
                        + "and has the same TLS authority"
                : null;
            await Task.Delay(TimeSpan.FromSeconds(reason is not null && !hasJoined ? 1 : 0.1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (reason is not null)
            {
                return (reason, hasJoined);
            }
        }

        return (null, hasJoined);
    }
}
