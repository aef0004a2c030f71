using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using TopK.Hosting.Network;

namespace TopK.Hosting.Sharing;

/// <summary>What a run says of itself in its shared folder. Workers of other releases may read it, so fields are only ever added.</summary>
/// <param name="Id">New for each note.</param>
/// <param name="Store">Without its password.</param>
/// <param name="Head">Null once the run has ended.</param>
internal sealed record RunNote(Guid Id, string Study, string Store, bool IsFinished, RunHead? Head);

/// <summary>Where a run listens, and the keys to it.</summary>
/// <param name="Addresses">Of its machine, whose name other machines may not know, or know as another network's.</param>
internal sealed record RunHead(string Host, int Port, int ApiPort, string[] Addresses, Certificates Keys) : IJsonOnDeserialized
{
    void IJsonOnDeserialized.OnDeserialized()
    {
        var hasPorts = Port is > 0 and <= IPEndPoint.MaxPort && ApiPort is > 0 and <= IPEndPoint.MaxPort;
        if (Host.Length == 0 || !hasPorts || !Addresses.All(address => IPAddress.TryParse(address, out _)))
        {
            throw new JsonException("Its host, a port or an address is not one.");
        }
    }

    public MutualTls Tls() => new(Keys, ShareFolder.FileName);

    public IEnumerable<IPAddress> KnownAddresses() => Addresses.Select(IPAddress.Parse);

    /// <summary>For its HTTP API, which is behind the same mutual TLS as its coordinator.</summary>
    public async Task<Wire> DialApiAsync()
    {
        var api = new HostPort(Host, ApiPort);
        return await new Dialler(api, new(api, listen: null, Tls(), new(), _ => KnownAddresses())).DialAsync();
    }

    public async Task<bool> IsAnsweringAsync()
    {
        try
        {
            using var wire = await DialApiAsync();
            return true;
        }
        catch (Exception failure) when (Wire.IsFailure(failure))
        {
            return false;
        }
    }
}
