namespace TopK.Reports;

internal static class InOrder
{
    // Items differ in size, and the threads should not wait for a slow one at the front.
    private const int Lookahead = 3;

    /// <summary>Each job gets a thread of its own, since it may wait for others in the pool.</summary>
    public static void Run(Action[] jobs, int threads)
    {
        if (threads == 1)
        {
            Array.ForEach(jobs, job => job());
            return;
        }

        var running = jobs.Select(job => Task.Factory.StartNew(job, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        Task.WhenAll(running).GetAwaiter().GetResult();
    }

    /// <summary>Maps on several threads, and yields in order. Unlike PLINQ it runs only a few items ahead, which bounds the memory.</summary>
    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map)
    {
        var running = new Queue<Task<TResult>>();
        try
        {
            foreach (var item in items)
            {
                running.Enqueue(threads > 1 ? Task.Run(() => map(item)) : Task.FromResult(map(item)));
                if (threads == 1 || running.Count > Lookahead * threads)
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
