using TopK.Hosting.Network;

namespace TopK.Hosting.Cluster;

/// <summary>The coordinators that a worker knows of: its seeds, and those that the last roster named.</summary>
public sealed class ClusterContacts(IReadOnlyList<HostPort> seeds, MutualTls? tls)
{
    private volatile HostPort[] learnt = [];

    internal IReadOnlyList<HostPort> Seeds => seeds;

    internal MutualTls? Tls => tls;

    internal IEnumerable<string> Addresses => seeds.Union(learnt).Select(node => Remoting.AddressOf(node, tls));

    internal void Learn(Roster roster) => learnt = [.. roster.Coordinators.Select(node => HostPort.Parse("A coordinator's address", node))];
}
