using System.Net;
using System.Net.Sockets;

namespace TopK.Hosting.Network;

/// <summary>Connects to a coordinator at all the addresses that it may have, and keeps the first connection that proves to be to it.</summary>
internal sealed class Dialler(HostPort peer, NetworkSetup setup)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    // The news of a peer's address may come while an old one is still being tried.
    private static readonly TimeSpan LookAgain = TimeSpan.FromSeconds(0.2);

    private readonly Dictionary<IPAddress, Task<Wire>> attempts = [];

    public async Task<Wire> DialAsync()
    {
        using var deadline = new CancellationTokenSource(Patience);
        Task<Wire>? winner = null;
        try
        {
            winner = await RaceAsync(deadline.Token);
            return await winner;
        }
        finally
        {
            await deadline.CancelAsync();
            foreach (var loser in attempts.Values.Where(attempt => attempt != winner))
            {
                _ = loser.ContinueWith(late => late.Result.Dispose(), default, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
            }
        }
    }

    /// <summary>The attempt that succeeded, or else the last that failed.</summary>
    private async Task<Task<Wire>> RaceAsync(CancellationToken deadline)
    {
        var lookups = setup.OtherNames.Prepend(peer.Host).Select(host => LookUpAsync(host, deadline)).ToList();
        while (true)
        {
            var pendingLookups = lookups.FindAll(lookup => !lookup.IsCompleted);
            var lookedUp = lookups.Where(lookup => lookup.IsCompletedSuccessfully).SelectMany(lookup => lookup.Result);
            foreach (var address in setup.KnownAddressesOf(peer).Concat(lookedUp).Where(address => !attempts.ContainsKey(address)))
            {
                attempts[address] = ConnectAsync(address, deadline);
            }

            var pending = attempts.Values.Where(attempt => !attempt.IsCompleted).ToList<Task>();
            if (attempts.Values.FirstOrDefault(attempt => attempt.IsCompletedSuccessfully) is { } success)
            {
                return success;
            }

            if (pendingLookups.Count == 0 && pending.Count == 0)
            {
                return attempts.Values.LastOrDefault() ?? throw new SocketException((int)SocketError.HostNotFound);
            }

            await Task.WhenAny([.. pending, .. pendingLookups, Task.Delay(LookAgain, CancellationToken.None)]);
        }
    }

    /// <summary>A lookup cannot be cancelled on every system, but it can be left behind.</summary>
    private static async Task<IPAddress[]> LookUpAsync(string host, CancellationToken deadline) =>
        await Dns.GetHostAddressesAsync(host, deadline).WaitAsync(deadline);

    private async Task<Wire> ConnectAsync(IPAddress address, CancellationToken deadline)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(address, peer.Port, deadline);
            Stream stream = new NetworkStream(socket, ownsSocket: true);
            return new(socket, setup.Tls is { } tls ? await tls.ConnectAsync(stream, peer, deadline) : stream);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
