using System.Net;
using System.Net.Sockets;

namespace TopK.Hosting.Network;

public sealed record HostPort(string Host, int Port)
{
    /// <summary>A name is never taken for loopback, since what it resolves to can change.</summary>
    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    public bool IsWildcard => Host is "0.0.0.0" or "[::]";

    private static IPAddress EveryAddress => Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any;

    /// <summary>Akka compares addresses as text, so each host has one spelling. With no host, it is every address of both families.</summary>
    public static HostPort Parse(string flag, string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? null : Spell(text[..colon].Trim().ToLowerInvariant());
        return host is not null && ushort.TryParse(text.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var port)
            ? new(host, port)
            : throw new BadInputException($"{flag} takes HOST:PORT, such as 127.0.0.1:2552, not {Words.Quoted(text)}.");
    }

    public override string ToString() => $"{Host}:{Decimals.Text(Port)}";

    internal static HostPort Of(IPEndPoint endpoint)
    {
        var address = endpoint.Address.IsIPv4MappedToIPv6 ? endpoint.Address.MapToIPv4() : new(endpoint.Address.GetAddressBytes());
        return new(Spell(address.ToString())!, endpoint.Port);
    }

    /// <summary>
    /// Debian and others map a machine's own name to a loopback address, which no other machine could reach.
    /// Whoever gives that name means to be reached by it, so every address is bound then.
    /// </summary>
    /// <exception cref="SocketException">The name is unknown.</exception>
    internal IPEndPoint BindAddress()
    {
        if (IPAddress.TryParse(Host, out var literal))
        {
            return new(literal, Port);
        }

        var addresses = Dns.GetHostAddresses(Host).OrderBy(address => address.AddressFamily).ToList();
        var meansLoopback = Host.Contains("localhost", StringComparison.Ordinal) || Host == "ip6-loopback";
        return new(addresses.Find(address => meansLoopback || !IPAddress.IsLoopback(address)) ?? EveryAddress, Port);
    }

    /// <summary>An IPv6 address may come without brackets, as Kubernetes' $(POD_IP) does.</summary>
    private static string? Spell(string host) => Uri.CheckHostName(host) switch
    {
        _ when host.Length == 0 => Spell(EveryAddress.ToString()),
        _ when host == "localhost" => "127.0.0.1",
        UriHostNameType.IPv6 => $"[{IPAddress.Parse(host)}]",
        UriHostNameType.Unknown => null,
        _ => host,
    };
}
