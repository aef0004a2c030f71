using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace TopK.Tests.Support;

/// <summary>A tunnel on loopback, which can be slow and can drop its connections. With a dead backend it accepts, and then closes.</summary>
internal sealed class Relay : IDisposable
{
    private readonly ConcurrentBag<TcpClient> open = [];
    private readonly TcpListener listener;
    private readonly int bytesPerSecond;
    private long bytes;

    public Relay(string address, string backend, int bytesPerSecond = int.MaxValue)
    {
        (listener, this.bytesPerSecond) = (new(IPEndPoint.Parse(address)), bytesPerSecond);
        listener.Start();
        _ = Accept(IPEndPoint.Parse(backend));
    }

    /// <summary>What has passed, in both directions.</summary>
    public long Bytes => Interlocked.Read(ref bytes);

    public void DropConnections()
    {
        while (open.TryTake(out var end))
        {
            end.Dispose();
        }
    }

    public void Dispose()
    {
        listener.Dispose();
        DropConnections();
    }

    private async Task Accept(IPEndPoint backend)
    {
        while (true)
        {
            _ = Serve(await listener.AcceptTcpClientAsync().ConfigureAwait(false), backend);
        }
    }

    private async Task Serve(TcpClient accepted, IPEndPoint backend)
    {
        using TcpClient near = accepted, far = new() { NoDelay = true };
        near.NoDelay = true;
        open.Add(near);
        await far.ConnectAsync(backend).ConfigureAwait(false);
        await Task.WhenAny(Copy(near.GetStream(), far.GetStream()), Copy(far.GetStream(), near.GetStream())).ConfigureAwait(false);
    }

    private async Task Copy(Stream from, Stream to)
    {
        var buffer = new byte[8192];
        for (int count; (count = await from.ReadAsync(buffer).ConfigureAwait(false)) > 0;)
        {
            await Task.Delay(TimeSpan.FromSeconds((double)count / bytesPerSecond)).ConfigureAwait(false);
            await to.WriteAsync(buffer.AsMemory(0, count)).ConfigureAwait(false);
            Interlocked.Add(ref bytes, count);
        }
    }
}
