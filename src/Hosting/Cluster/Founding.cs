using System.Diagnostics;
using TopK.Coordinator.Storage;

namespace TopK.Hosting.Cluster;

/// <summary>
/// Says when a node that no seed lets in may start a cluster: once the database has shown for a while that the store has no writer.
/// A node that is cut off cannot see that, and so waits. Two that found at once do no harm, since only one can hold the store.
/// </summary>
internal sealed class Founding(NodeAddress address, Store store)
{
    private const double FirstTurnSeconds = 3, SecondsBetweenTurns = 6, TurnOfTheOnlySeed = 0.4;

    /// <summary>The seeds take turns in their order, so that the first may be gone for good.</summary>
    public double TurnSeconds => address.HasOtherSeeds
        ? FirstTurnSeconds + SecondsBetweenTurns * address.Seeds.TakeWhile(seed => seed != address.Advertised).Count()
        : TurnOfTheOnlySeed;

    public async Task AwaitTurnAsync(CancellationToken cancellation)
    {
        var vacancy = new Stopwatch();
        while (vacancy.Elapsed.TotalSeconds < TurnSeconds)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.5), cancellation);
            if (await Task.Run(store.IsKnownToBeVacant, cancellation).WaitAsync(cancellation))
            {
                vacancy.Start();
            }
            else
            {
                vacancy.Reset();
            }
        }
    }
}
