using System.Net;

namespace TopK.Hosting.Cluster;

public sealed record HostPort(string Host, int Port)
{
    /// <summary>A name is never taken for loopback, since what it resolves to can change.</summary>
    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    public bool IsWildcard => Host is "0.0.0.0" or "[::]";

    /// <summary>Akka compares addresses as text, so each host has one spelling.</summary>
    public static HostPort Parse(string flag, string text)
    {
        var colon = text.LastIndexOf(':');
        var host = text[..Math.Max(colon, 0)].Trim().ToLowerInvariant();
        var kind = Uri.CheckHostName(host);
        return ushort.TryParse(text.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var port) && kind != UriHostNameType.Unknown
            && (kind != UriHostNameType.IPv6 || host[0] == '[')
            ? new(host == "localhost" ? "127.0.0.1" : host, port)
            : throw new BadInputException($"{flag} takes HOST:PORT, such as 127.0.0.1:2552, not {Words.Quoted(text)}.");
    }

    public override string ToString() => $"{Host}:{Decimals.Text(Port)}";
}
