using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TopK.Reports.Trials;

/// <summary>The stored results that cover the present replicate, sorted by their series and then as the journal has them.</summary>
internal sealed class OpenResults
{
    private readonly List<SortKey> keys = [];
    private readonly List<StoredSeries> results = [];
    private bool isSorted = true;
    private int nextEnd = int.MaxValue;

    public int Count => keys.Count;

    /// <param name="series">Its place in the part that is being read.</param>
    public void Add(int series, BatchPlace place, StoredSeries stored)
    {
        var key = new SortKey(series, place.Position);
        isSorted &= keys.Count == 0 || keys[^1].CompareTo(key) < 0;
        nextEnd = Math.Min(nextEnd, place.To);
        keys.Add(key);
        results.Add(stored);
    }

    public void DropThoseBefore(int replicate)
    {
        if (replicate >= nextEnd)
        {
            DropEnded(replicate);
        }
    }

    /// <summary>To be called after adding.</summary>
    public void Sort()
    {
        if (!isSorted)
        {
            CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(results));
            isSorted = true;
        }
    }

    /// <summary>The series whose results start at a place, and how many it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Series, int Count) SeriesAt(int first)
    {
        var (series, end) = (keys[first].Series, first + 1);
        while (end < keys.Count && keys[end].Series == series)
        {
            end++;
        }

        return (series, end - first);
    }

    public ReadOnlySpan<StoredSeries> Slice(int first, int count) => CollectionsMarshal.AsSpan(results).Slice(first, count);

    private void DropEnded(int replicate)
    {
        var left = 0;
        nextEnd = int.MaxValue;
        for (var place = 0; place < keys.Count; place++)
        {
            var end = results[place].Results.Batch.To;
            if (end > replicate)
            {
                (keys[left], results[left]) = (keys[place], results[place]);
                nextEnd = Math.Min(nextEnd, end);
                left++;
            }
        }

        keys.RemoveRange(left, keys.Count - left);
        results.RemoveRange(left, results.Count - left);
    }

    private readonly record struct SortKey(int Series, long Position) : IComparable<SortKey>
    {
        public int CompareTo(SortKey other) => Series != other.Series ? Series.CompareTo(other.Series) : Position.CompareTo(other.Position);
    }
}
