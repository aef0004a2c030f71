using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using TopK.Hosting.Network;

namespace TopK.Hosting.Cluster;

/// <summary>Where a coordinator listens, how others reach it, and whom it joins.</summary>
public sealed record NodeAddress(HostPort Listen, HostPort Advertised, IReadOnlyList<HostPort> Seeds, MutualTls? Tls)
{
    public bool HasOtherSeeds => Seeds.Any(seed => seed != Advertised);

    /// <summary>With other seeds, Akka only joins them: <see cref="Founding"/> decides when to start a cluster.</summary>
    internal Config ToConfig()
    {
        var joined = HasOtherSeeds ? Seeds.Where(seed => seed != Advertised) : [Advertised];
        var seeds = joined.Select(seed => $"\"{Remoting.AddressOf(seed, Tls)}\"");
        var cluster = ConfigurationFactory.ParseString($$"""
            akka {
              actor.provider = cluster
              cluster {
                roles = [{{string.Join(',', Roles.Of(Advertised).Select(role => $"\"{role}\""))}}]
                seed-nodes = [{{string.Join(',', seeds)}}]
                seed-node-timeout = 1500ms
                retry-unsuccessful-join-after = 3s
                log-info = off
                # The store admits one writer whatever the cluster believes, so these can favour a quick failover.
                periodic-tasks-initial-delay = 200ms
                gossip-interval = 250ms
                leader-actions-interval = 250ms
                unreachable-nodes-reaper-interval = 250ms
                failure-detector.heartbeat-interval = 400ms
                down-removal-margin = 500ms
                split-brain-resolver {
                  stable-after = 2s
                  # Workers of the first release join as members, before they can be refused. They get no vote.
                  keep-majority.role = {{Roles.Coordinator}}
                  down-all-when-unstable = off
                }
                allow-weakly-up-members = 2s
                singleton { role = {{Roles.Coordinator}}, min-number-of-hand-over-retries = 5 }
                # Senders repeat what matters, so nothing needs to pile up while there is no singleton.
                singleton-proxy {
                  role = {{Roles.Coordinator}}
                  buffer-size = 0
                  singleton-identification-interval = 250ms
                  log-singleton-identification-failure = off
                }
              }
              coordinated-shutdown.phases {
                cluster-leave.timeout = 4s
                cluster-exiting.timeout = 4s
                cluster-exiting-done.timeout = 2s
                cluster-shutdown.timeout = 2s
              }
            }
            """);
        return cluster.WithFallback(Remoting.Config).WithFallback(ClusterSingleton.DefaultConfig());
    }
}
