using System.Diagnostics;
using TopK.Hosting.Clients;

namespace TopK.Cli.Terminal;

internal static class Waiting
{
    private static readonly TimeSpan Unremarkable = TimeSpan.FromSeconds(5);

    /// <summary>Waits through a failover, and says what it is waiting for once that takes a while.</summary>
    public static Task<ControlReply> InsistAsync(this ICoordinatorClient client, ControlRequest request, CancellationToken cancellation)
    {
        var (clock, told) = (Stopwatch.StartNew(), new HashSet<string>());
        return client.InsistAsync(request, CoordinatorClients.Patience, Tell, cancellation);

        void Tell(string reason)
        {
            if (clock.Elapsed > Unremarkable && told.Add(reason))
            {
                Output.Note($"Waiting. {reason}");
            }
        }
    }
}
