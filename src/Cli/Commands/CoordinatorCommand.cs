using System.CommandLine;
using Serilog;
using TopK.Coordinator.Storage;
using TopK.Hosting.Cluster;
using TopK.Hosting.Web;

namespace TopK.Cli.Commands;

internal static class CoordinatorCommand
{
    public static Command Create()
    {
        var command = new Command("coordinator", "Run a coordinator node; by default at 127.0.0.1:2552, with HTTP at 127.0.0.1:8080.")
        {
            SourceFlags.Store, SourceFlags.Token,
        }.WithNodeFlags().WithNotifyFlags();
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var address = parsed.ReadCoordinatorAddress();
        var http = parsed.ReadEndpoint(NodeFlags.Http) ?? new("127.0.0.1", 8080);
        var guard = new ApiGuard(http, parsed.ReadToken(), parsed.GetValue(NodeFlags.Insecure));
        parsed.StartLogging();
        using var store = parsed.OpenStore();
        Check(store, address);

        using var notifier = parsed.OpenNotifier();
        var node = new CoordinatorNode(address, store, notifier);
        using var probe = new StoreProbe(store);
        await using var server = await WebServer.StartAsync(http, Unreadiness, new(node, store, guard));
        Log.Information("Serving {Url:l}", server.Url);
        await node.RunAsync(stop);

        string? Unreadiness() => (stop.IsCancellationRequested, probe.IsAnswering, node.IsMember, node.HasServed) switch
        {
            (true, _, _, _) => "stopping",
            (_, false, _, _) => "the database is not answering",
            (_, _, false, _) => "not in the cluster",
            (_, _, _, false) => "the coordinator is reading its store",
            _ => null,
        };
    }

    /// <summary>Fails on what needs a person, and leaves an absent database to be waited for.</summary>
    private static void Check(Store store, NodeAddress address)
    {
        if (store is SqliteStore)
        {
            if (address.HasOtherSeeds)
            {
                throw new BadInputException(
                    $"A SQLite store serves one coordinator, whose only seed is itself ({address.Advertised}). Several need a postgres:// store.");
            }

            store.HoldWriter();
            return;
        }

        try
        {
            store.Probe();
        }
        catch (StoreException error) when (error.IsPassing)
        {
            Log.Warning("Waiting for the database. {Cause:l}", error.Message);
        }
    }
}
