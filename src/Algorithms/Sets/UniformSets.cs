namespace TopK.Algorithms.Sets;

/// <summary>Draws uniform sets of the items first … first + length − 1, with replacement, in time linear in their items.</summary>
internal static class UniformSets
{
    public static ItemSets Draw(int n, int first, int length, IReadOnlyList<SetBatch> batches, RandomStream random, Compute compute)
    {
        var start = compute.Memory.Ints(checked((int)batches.Sum(batch => batch.Count) + 1));
        var items = compute.Memory.Ints(checked((int)batches.Sum(batch => batch.Entries)));
        int[] pool = [.. Enumerable.Range(first, length)];
        var (set, entry) = (0, 0);
        foreach (var batch in batches)
        {
            compute.Cancellation.ThrowIfCancellationRequested();
            Fill(items.Span.Slice(entry, (int)batch.Entries), batch.Size, pool, random);
            Number(start.Span.Slice(set, (int)batch.Count), entry, batch.Size);
            (set, entry) = (set + (int)batch.Count, entry + (int)batch.Entries);
        }

        start[set] = entry;
        return new(n, start, items);
    }

    /// <summary>Each set is the start of a shuffle of the pool, which may be in any order.</summary>
    [MethodImpl(Kernel.Hot)]
    public static unsafe void Fill(Span<int> sets, int size, int[] pool, RandomStream random)
    {
        var (a, b, c, d) = random.State;
        fixed (int* first = sets, items = pool)
        {
            for (int* set = first, end = first + sets.Length; set < end; set += size)
            {
                for (nint place = 0; place < size; place++)
                {
                    var pick = place + (nint)Math.BigMul(RandomStream.Step(ref a, ref b, ref c, ref d), (ulong)(pool.Length - place), out _);
                    var item = items[pick];
                    items[pick] = items[place];
                    set[place] = items[place] = item;
                }
            }
        }

        random.State = (a, b, c, d);
    }

    [MethodImpl(Kernel.Hot)]
    private static void Number(Span<int> starts, int first, int size)
    {
        for (var set = 0; set < starts.Length; set++)
        {
            starts[set] = first + set * size;
        }
    }
}
