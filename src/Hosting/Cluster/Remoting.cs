using System.Net;
using Akka.Actor;
using Akka.Configuration;
using TopK.Hosting.Network;

namespace TopK.Hosting.Cluster;

/// <summary>Akka's transport, as coordinators and workers both use it.</summary>
internal static class Remoting
{
    public const string SingletonManager = "coordinator", Reception = "reception";

    public static string AddressOf(HostPort coordinator, MutualTls? tls) =>
        $"akka.{(tls is null ? "" : "ssl.")}tcp://{ActorSystems.SystemName}@{coordinator}";

    /// <param name="peers">Akka resolves names in one address family only, so theirs decide which.</param>
    public static Config For(IPEndPoint bind, string advertisedHost, IEnumerable<HostPort> peers, MutualTls? tls) =>
        ConfigurationFactory.ParseString(string.Create(CultureInfo.InvariantCulture, $$"""
            akka.remote {
              retry-gate-closed-for = 1s
              log-remote-lifecycle-events = off
              flush-wait-on-shutdown = 1s
              # Akka keeps a little for each peer that has gone, by default for days.
              quarantine-after-silence = 2m
              prune-quarantine-marker-after = 5m
              dot-netty.tcp {
                hostname = "{{bind.Address}}"
                public-hostname = "{{advertisedHost.Trim('[', ']')}}"
                port = {{bind.Port}}
                dns-use-ipv6 = {{Switch(peers.Any(peer => peer.HasOnlyIpv6Addresses()))}}
                enable-ssl = {{Switch(tls is not null)}}
                maximum-frame-size = {{Limits.MessageBytes}}b
                connection-timeout = 5s
              }
            }
            """));

    public static async Task StopAsync(ActorSystem system)
    {
        await Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(15)));
        ((ExtendedActorSystem)system).Abort();
    }

    private static string Switch(bool isOn) => isOn ? "on" : "off";
}
