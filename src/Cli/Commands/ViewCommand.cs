using System.CommandLine;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Hosting.Clients;
using TopK.Hosting.Web;

namespace TopK.Cli.Commands;

internal static class ViewCommand
{
    public static Command Create()
    {
        var command = new Command("view", "Serve the page of a store or a shared run, read-only; by default on a free port of 127.0.0.1.")
        {
            SourceFlags.Store, SourceFlags.Join, NodeFlags.Http, SourceFlags.Token, NodeFlags.Insecure,
        };
        command.SetAction(async (parsed, stop) =>
        {
            var http = parsed.ReadEndpoint(NodeFlags.Http) ?? new("127.0.0.1", 0);
            var guard = new ApiGuard(http, parsed.ReadToken(), parsed.GetValue(NodeFlags.Insecure));
            Logging.Start(LogEventLevel.Error);
            var joined = parsed.ReadJoined(SourceFlags.Store);
            using var store = joined?.OpenStore() ?? parsed.OpenStore();
            IStudySource Open() => joined?.OpenSource() ?? new StoreSource(parsed.OpenStore());
            using (var source = Open())
            {
                source.LocalStore?.Probe();
            }

            await using var viewer = new StoreViewer(Open);
            await using var server = await WebServer.StartAsync(http, () => null, new(viewer, store, guard) { Joined = joined });
            Output.Note($"Open {server.Url} in a browser. Ctrl-C ends this.");
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });
        return command;
    }
}
