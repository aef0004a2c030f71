using Akka.Actor;
using Akka.Configuration;
using TopK.Hosting.Network;

namespace TopK.Hosting.Cluster;

/// <summary>Akka's remoting, as coordinators and workers both use it.</summary>
internal static class Remoting
{
    public const string SingletonManager = "coordinator", Singleton = "singleton", Reception = "reception";

    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        akka.remote {
          enabled-transports = [topk.transport]
          handshake-timeout = 5s
          retry-gate-closed-for = 1s
          log-remote-lifecycle-events = off
          flush-wait-on-shutdown = 1s
          # Akka keeps a little for each peer that has gone, by default for days.
          quarantine-after-silence = 2m
          prune-quarantine-marker-after = 5m
        }
        topk.transport { transport-class = "{{typeof(SocketTransport).FullName}}, TopK.Hosting", applied-adapters = [] }
        """);

    public static Config WithoutCluster { get; } = ConfigurationFactory.ParseString("akka.actor.provider = remote").WithFallback(Config);

    public static string AddressOf(HostPort coordinator, MutualTls? tls) => $"akka.{SocketTransport.SchemeFor(tls)}://{ActorSystems.SystemName}@{coordinator}";

    public static async Task StopAsync(ActorSystem system)
    {
        await Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(15)));
        ((ExtendedActorSystem)system).Abort();
    }
}
