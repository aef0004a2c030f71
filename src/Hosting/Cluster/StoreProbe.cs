using TopK.Coordinator.Storage;

namespace TopK.Hosting.Cluster;

/// <summary>Asks the database every two seconds, so that a readiness probe can be answered at once.</summary>
public sealed class StoreProbe : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly Timer timer;
    private long answeredAt;

    public StoreProbe(Store store) => timer = new(_ => Probe(store), null, TimeSpan.Zero, Interval);

    public bool IsAnswering => Environment.TickCount64 - Volatile.Read(ref answeredAt) < 3 * Interval.TotalMilliseconds;

    public void Dispose() => timer.Dispose();

    private void Probe(Store store)
    {
        // One at a time, or a database that hangs would tie up the thread pool.
        if (!Monitor.TryEnter(store))
        {
            return;
        }

        try
        {
            store.Probe();
            Volatile.Write(ref answeredAt, Environment.TickCount64);
        }
        catch (TopKException)
        {
            Volatile.Write(ref answeredAt, 0);
        }
        finally
        {
            Monitor.Exit(store);
        }
    }
}
