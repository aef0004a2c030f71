namespace TopK.Tests.Hosting;

/// <summary>A coordinator advertises 127.0.0.2, where a relay stands in front of it. The file takes longer to pass than any node waits for a heartbeat.</summary>
public sealed class SlowLinkTests : ClusterTest
{
    private const int FileBytes = 900_000, BytesPerSecond = 70_000;
    private const string Code = "from topk import estimator\n@estimator\ndef flat(data):\n    return [0.0] * data.n\n";

    private readonly int port = Ports.Next();
    private readonly string http = Ports.Loopback();

    public SlowLinkTests()
    {
        Require(OperatingSystem.IsLinux(), "a second loopback address");
        Python.OfferTo(Sandbox);
        Sandbox.Environment["TOPK_TOKEN"] = "token";
        Sandbox.Write("large.py", Code + new string('#', FileBytes));
        Sandbox.Write("large.yaml", "{code: large.py, estimators: flat, trials: 3, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}");
    }

    private string Relayed => $"127.0.0.2:{port}";

    private string Direct => $"127.0.0.1:{port}";

    [Fact]
    public async Task A_worker_fetches_a_file_once_through_a_dropped_connection_and_is_never_taken_for_lost()
    {
        RequireTime();
        using var link = new Relay(Relayed, Direct, BytesPerSecond);
        var coordinator = Coordinator(Direct, http, "--advertise", "127.0.0.2");
        await coordinator.Logged(TookOver);
        var worker = Worker(Relayed, "--allow-code");
        await worker.Logged(Joined);
        var run = Sandbox.Start("run", "large.yaml", "--server", http);

        await Until(() => link.Bytes > FileBytes / 2, () => "half of the file");
        link.DropConnections();

        await Until(() => run.HasExited || link.Bytes > 2 * FileBytes, () => "the end of the study");
        Assert.InRange(link.Bytes, FileBytes, 1.35 * FileBytes);
        (await run.Finish()).Expect(0);
        Assert.DoesNotContain("No coordinator is answering", worker.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("is gone", coordinator.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_standby_passes_a_file_on_once_and_no_coordinator_is_downed()
    {
        RequireTime();
        Database = await Postgres.Create();
        using var link = new Relay(Relayed, Direct, BytesPerSecond);
        var active = Coordinator(Direct, Ports.Loopback(), "--advertise", "127.0.0.2");
        await active.Logged(TookOver);
        var standby = Coordinator(Ports.Loopback(), http, "--seeds", Relayed);
        await standby.Logged(Joined);

        var run = Sandbox.Start("run", "large.yaml", "--server", http, "--detach");

        await Until(() => run.HasExited || link.Bytes > 2 * FileBytes, () => "the submission");
        Assert.InRange(link.Bytes, FileBytes, 1.5 * FileBytes);
        (await run.Finish()).Expect(0);
        Assert.DoesNotContain("Rejoining", active.Error + standby.Error, StringComparison.Ordinal);
    }
}
