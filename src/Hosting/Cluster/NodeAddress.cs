using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;

namespace TopK.Hosting.Cluster;

/// <summary>Where a node listens, how others reach it, and whom it joins.</summary>
public sealed record NodeAddress(HostPort Listen, HostPort Advertised, IReadOnlyList<HostPort> Seeds, MutualTls? Tls)
{
    public const string CoordinatorRole = "coordinator";

    /// <param name="mayFound">Whether it starts a cluster itself if no seed answers. Otherwise only the first seed does.</param>
    public Config ToConfig(string role, bool mayFound)
    {
        var seeds = (mayFound ? Seeds.Prepend(Advertised).Distinct() : Seeds)
            .Select(seed => $"\"akka.{(Tls is null ? "" : "ssl.")}tcp://{ActorSystems.SystemName}@{seed}\"");
        return ConfigurationFactory.ParseString(string.Create(CultureInfo.InvariantCulture, $$"""
            akka {
              actor.provider = cluster
              remote {
                retry-gate-closed-for = 1s
                log-remote-lifecycle-events = off
                dot-netty.tcp {
                  hostname = "{{Listen.Host.Trim('[', ']')}}"
                  public-hostname = "{{Advertised.Host.Trim('[', ']')}}"
                  port = {{Listen.Port}}
                  enable-ssl = {{(Tls is null ? "off" : "on")}}
                  maximum-frame-size = 4000000b
                  connection-timeout = 5s
                }
              }
              cluster {
                roles = [{{role}}]
                seed-nodes = [{{string.Join(',', seeds)}}]
                seed-node-timeout = 3s
                retry-unsuccessful-join-after = 3s
                allow-weakly-up-members = 2s
                log-info = off
                # The store admits one writer whatever the cluster believes, so these can favour a quick failover.
                down-removal-margin = 1s
                split-brain-resolver {
                  stable-after = 5s
                  # Workers come and go in any numbers: only coordinators vote, and churn takes no one down.
                  keep-majority.role = {{CoordinatorRole}}
                  down-all-when-unstable = off
                }
                singleton { role = {{CoordinatorRole}}, min-number-of-hand-over-retries = 5 }
                # Senders repeat what matters, so nothing needs to pile up while there is no singleton.
                singleton-proxy { role = {{CoordinatorRole}}, buffer-size = 0, log-singleton-identification-failure = off }
              }
              coordinated-shutdown.phases {
                cluster-leave.timeout = 4s
                cluster-exiting.timeout = 4s
                cluster-exiting-done.timeout = 2s
                cluster-shutdown.timeout = 2s
              }
            }
            """)).WithFallback(ClusterSingleton.DefaultConfig());
    }
}
