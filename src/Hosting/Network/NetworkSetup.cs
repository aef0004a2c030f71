using System.Net;
using Akka.Actor.Setup;

namespace TopK.Hosting.Network;

/// <summary>What a node gives its <see cref="SocketTransport"/>.</summary>
/// <param name="listen">Null for a worker, which only dials.</param>
/// <param name="knownAddresses">Where a coordinator is by the cluster's own word, beside what the name server says.</param>
internal sealed class NetworkSetup(
    HostPort advertised, IPEndPoint? listen, MutualTls? tls, Complaints complaints, Func<HostPort, IEnumerable<IPAddress>> knownAddresses) : Setup
{
    /// <summary>If its port is 0, the transport puts in the one that it gets.</summary>
    public HostPort Advertised { get; set; } = advertised;

    public IPEndPoint? Listen => listen;

    public MutualTls? Tls => tls;

    public Complaints Complaints => complaints;

    public IEnumerable<IPAddress> KnownAddressesOf(HostPort peer) => knownAddresses(peer);

    /// <summary>Hosts at which any peer is tried too.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];
}
