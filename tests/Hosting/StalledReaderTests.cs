using System.Net.Sockets;
using System.Text;

namespace TopK.Tests.Hosting;

public sealed class StalledReaderTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Clients_that_stop_reading_hold_nobody_up_and_are_dropped()
    {
        RequireTime();
        const string Grid = "estimators: mle, grid: {n: 8, p: 0.8, k: 2, L: 20, delta: 0.5}";
        await sandbox.Succeed("run", sandbox.Write("big.yaml", $"{{trials: 300000, {Grid}}}"));
        await sandbox.Succeed("run", sandbox.Write("small.yaml", $"{{trials: 10, {Grid}}}"));
        var http = Ports.Loopback();
        await sandbox.Start("view", "--http", http).Logged("Open http");
        var stalled = new List<Socket>();
        foreach (var route in (string[])["download?file=trials.csv&name=big", .. Enumerable.Repeat("journal?form=records&name=big", 4)])
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4096 };
            await socket.ConnectAsync(System.Net.IPEndPoint.Parse(http), Cancellation);
            await socket.SendAsync(Encoding.ASCII.GetBytes($"GET /api/{route} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n"), Cancellation);
            await socket.ReceiveAsync(new byte[100], Cancellation);
            stalled.Add(socket);
        }

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var summary = await client.GetStringAsync($"http://{http}/api/download?name=small&file=summary.csv", Cancellation);
        await sandbox.Succeed("report", "small", "--server", http);

        static bool IsDropped(Socket socket) => socket.Poll(0, SelectMode.SelectError);
        Assert.Equal(sandbox.Read("results/small/summary.csv"), summary);
        Assert.DoesNotContain(stalled, IsDropped);
        await Until(() => stalled.TrueForAll(IsDropped), () => "the server to drop them");
        stalled.ForEach(socket => socket.Dispose());
    }
}
