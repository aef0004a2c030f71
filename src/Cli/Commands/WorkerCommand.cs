using System.CommandLine;
using System.Net;
using TopK.Hosting;
using TopK.Hosting.Cluster;
using TopK.Hosting.Web;
using TopK.Studies.Keys;
using TopK.WorkerNode;

namespace TopK.Cli.Commands;

internal static class WorkerCommand
{
    private static readonly Option<string?> Memory = Flags.Setting("--memory", "MB", "The memory for trials; by default what the machine or container allows.");

    public static Command Create()
    {
        var command = new Command("worker", "Run a worker node. With --http it answers liveness and readiness probes.")
        {
            Flags.Threads, Memory, Flags.AllowCode,
        }.WithNodeFlags();
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var contacts = parsed.ReadContacts();
        parsed.StartLogging();
        using var files = new FileCache(parsed.GetValue(Flags.AllowCode));
        using var runtime = ActorSystems.NewWorker(
            $"{Dns.GetHostName()}/{Words.Number(Environment.ProcessId, "0")}", parsed.ThreadCount(), MemoryBytes(parsed), files);
        var node = new WorkerHost(contacts, runtime);
        await using var server = parsed.ReadEndpoint(NodeFlags.Http) is { } http ? await WebServer.StartAsync(http, () => node.Unreadiness) : null;
        await node.RunAsync(stop);
    }

    private static long MemoryBytes(ParseResult parsed) =>
        (long?)(parsed.SettingAsInput(Memory)?.Number(new Bounds("memory", 1, 1e9m, IsWhole: true)) * 1_000_000) ?? ActorSystems.TrialMemory;
}
