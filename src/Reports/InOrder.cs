namespace TopK.Reports;

internal static class InOrder
{
    /// <summary>Maps on several threads, and yields in order. Unlike PLINQ it runs only a few items ahead, which bounds the memory.</summary>
    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map)
    {
        var running = new Queue<Task<TResult>>();
        try
        {
            foreach (var item in items)
            {
                running.Enqueue(threads > 1 ? Task.Run(() => map(item)) : Task.FromResult(map(item)));
                if (threads == 1 || running.Count > threads)
                {
                    yield return running.Dequeue().GetAwaiter().GetResult();
                }
            }

            while (running.TryDequeue(out var next))
            {
                yield return next.GetAwaiter().GetResult();
            }
        }
        finally
        {
            // After a failure, none may go on reading a journal that is about to be closed.
            Task.WhenAll(running).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
        }
    }
}
