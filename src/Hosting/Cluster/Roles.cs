using System.Net;
using System.Net.Sockets;
using Akka.Cluster;
using TopK.Hosting.Network;

namespace TopK.Hosting.Cluster;

/// <summary>What a coordinator says of itself. Gossip carries its roles to every member, and an older release passes on those that it does not know.</summary>
internal static class Roles
{
    public const string Coordinator = "coordinator";

    // Nodes of 0.3.0 send files in pieces only while every coordinator says this.
    private const string TakesPieces = "takes-pieces";

    private const string AddressPrefix = "at-";

    public static IEnumerable<string> Of(HostPort advertised) =>
        [Coordinator, TakesPieces, .. OwnAddresses(advertised).Select(address => $"{AddressPrefix}{address}")];

    public static IEnumerable<Member> Coordinators(this Akka.Cluster.Cluster cluster) => cluster.State.Members.Where(member => member.HasRole(Coordinator));

    public static HostPort Advertised(this Member member) => new(member.Address.Host, member.Address.Port!.Value);

    /// <summary>Where the member is now. A name server may go on giving the address of the pod that it replaced.</summary>
    public static IEnumerable<IPAddress> Addresses(this Member member) => member.Roles
        .Where(role => role.StartsWith(AddressPrefix, StringComparison.Ordinal))
        .Select(role => IPAddress.Parse(role.AsSpan(AddressPrefix.Length)));

    /// <summary>Only for a node that goes by its machine's name, as a pod does. Any other name may be a tunnel's, which must not be bypassed.</summary>
    private static IEnumerable<IPAddress> OwnAddresses(HostPort advertised)
    {
        var machine = Dns.GetHostName();
        var isOwnName = advertised.Host.Split('.')[0].Equals(machine.Split('.')[0], StringComparison.OrdinalIgnoreCase);
        try
        {
            return isOwnName ? Dns.GetHostAddresses(machine).Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal) : [];
        }
        catch (SocketException)
        {
            return [];
        }
    }
}
