using System.Diagnostics;
using TopK.Hosting.Clients;

namespace TopK.Cli.Terminal;

internal static class Waiting
{
    private static readonly TimeSpan Unremarkable = TimeSpan.FromSeconds(5);

    /// <summary>Waits through a failover.</summary>
    public static Task<ControlReply> InsistAsync(this ICoordinatorClient client, ControlRequest request, CancellationToken cancellation) =>
        client.InsistAsync(request, CoordinatorClients.Patience, Teller(), cancellation);

    /// <summary>Says now and then how far a task has got, once it takes more than a moment.</summary>
    public static Action<double> Progress(string task)
    {
        var (clock, nextAt) = (Stopwatch.StartNew(), 1.5);
        return share =>
        {
            if (clock.Elapsed.TotalSeconds >= nextAt)
            {
                nextAt = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 4, 2, 60);
                Output.Note($"{task}: {Words.Number(100 * share)} % of the cells are read.");
            }
        };
    }

    /// <summary>Says what is being waited for, once that takes a while.</summary>
    public static Action<string> Teller()
    {
        var (clock, told) = (Stopwatch.StartNew(), new HashSet<string>());
        return reason =>
        {
            if (clock.Elapsed > Unremarkable && told.Add(reason))
            {
                Output.Note($"Waiting. {reason}");
            }
        };
    }
}
