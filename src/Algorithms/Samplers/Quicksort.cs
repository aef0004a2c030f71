using TopK.Algorithms.Custom;

namespace TopK.Algorithms.Samplers;

/// <summary>Sorts with random pivots, the better part first, again and again. Items of like strength so meet most often.</summary>
internal sealed class Quicksort : ISampler
{
    [MethodImpl(Kernel.Hot)]
    public double[]? Run(Arena arena)
    {
        int[] items = [.. Enumerable.Range(0, arena.N)];
        var unsorted = new Stack<(int Start, int Length)>();
        while (arena.Left > 0)
        {
            var (start, length) = unsorted.Count > 0 ? unsorted.Pop() : (0, items.Length);
            var winners = Partition(items.AsSpan(start, length), arena);
            PushIfUnsorted(start + winners, length - 1 - winners);
            PushIfUnsorted(start, winners);
        }

        return null;

        void PushIfUnsorted(int start, int length)
        {
            if (length > 1)
            {
                unsorted.Push((start, length));
            }
        }
    }

    /// <summary>Leaves the items that beat a random pivot first, and the pivot last. Returns how many beat it.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int Partition(Span<int> part, Arena arena)
    {
        arena.Choices.Shuffle(part);
        var (pivot, winners) = (part[^1], 0);
        for (var place = 0; place < part.Length - 1 && arena.Left > 0; place++)
        {
            if (arena.Compare(part[place], pivot))
            {
                (part[winners], part[place]) = (part[place], part[winners]);
                winners++;
            }
        }

        return winners;
    }
}
