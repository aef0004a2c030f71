using Akka.Configuration;
using TopK.Hosting.Cluster;
using TopK.Hosting.Network;
using TopK.WorkerNode;

namespace TopK.Bench;

/// <summary>A real worker node, with its own actor system and connection, whose thread sleeps for as long as each batch would take.</summary>
internal sealed class SocketWorker : IDisposable
{
    // Hundreds share this process.
    private static readonly Config Lean = ConfigurationFactory.ParseString("""
        akka.scheduler.tick-duration = 100ms
        akka.actor.internal-dispatcher { executor = default-executor, type = Dispatcher }
        akka.remote.default-remote-dispatcher { executor = default-executor, type = Dispatcher }
        akka.remote.backoff-remote-dispatcher { executor = default-executor, type = Dispatcher }
        """);

    private readonly CancellationTokenSource stop = new();
    private readonly WorkerRuntime runtime;

    /// <param name="pace">The share of a batch's time that it really takes.</param>
    public SocketWorker(string seed, MutualTls? tls, double pace = 1)
    {
        var name = Guid.NewGuid().ToString("N");
        runtime = new(new(name, name, Threads: 1, long.MaxValue), new(), (batch, compute) =>
        {
            var result = FakeResults.Of(batch);
            compute.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pace * (result.GraphSeconds + result.FitSeconds)));
            return result;
        });
        var host = new WorkerHost(new([HostPort.Parse("seed", seed)], tls), runtime) { Overrides = Lean };
        _ = host.RunAsync(stop.Token);
    }

    /// <summary>It vanishes: with no contact, a worker hands nothing back.</summary>
    public void Dispose()
    {
        runtime.LastContact = null;
        stop.Cancel();
        stop.Dispose();
    }
}
