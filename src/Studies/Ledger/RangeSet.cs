using System.Runtime.InteropServices;

namespace TopK.Studies.Ledger;

/// <summary>A set of replicate numbers as sorted half-open ranges, so that its size follows its holes and not its members.</summary>
public sealed class RangeSet
{
    // Strictly increasing: from, to, from, to, …
    private readonly List<int> bounds;

    public RangeSet() => bounds = [];

    public RangeSet(IEnumerable<int> bounds) => this.bounds = [.. bounds];

    public IReadOnlyList<int> Bounds => bounds;

    public bool IsEmpty => bounds.Count == 0;

    public (int From, int To) First => (bounds[0], bounds[1]);

    public int Count
    {
        get
        {
            var count = 0;
            for (var i = 0; i < bounds.Count; i += 2)
            {
                count += bounds[i + 1] - bounds[i];
            }

            return count;
        }
    }

    public IEnumerable<(int From, int To)> Ranges => Enumerable.Range(0, bounds.Count / 2).Select(i => (bounds[2 * i], bounds[2 * i + 1]));

    public static RangeSet Of(int from, int to) => new(from < to ? [from, to] : []);

    public bool Contains(int replicate) => CountUpTo(replicate) % 2 == 1;

    public bool Covers(int from, int to) => CountUpTo(from) is var index && index % 2 == 1 && bounds[index] >= to;

    public void Add(int from, int to) => Paint(from, to, member: true);

    public void Remove(int from, int to) => Paint(from, to, member: false);

    public void UnionWith(RangeSet other)
    {
        if (IsEmpty)
        {
            bounds.AddRange(other.bounds);
        }
        else if (!CollectionsMarshal.AsSpan(bounds).SequenceEqual(CollectionsMarshal.AsSpan(other.bounds)))
        {
            for (var i = 0; i < other.bounds.Count; i += 2)
            {
                Add(other.bounds[i], other.bounds[i + 1]);
            }
        }
    }

    public RangeSet Except(RangeSet other) => other.IsEmpty ? new(bounds) : Filter(other, keepMembers: false);

    public RangeSet Intersect(RangeSet other) => Filter(other, keepMembers: true);

    /// <summary>
    /// Copies the other set's bounds that fall inside each range. A large cluster leaves thousands of holes, so nothing here may be
    /// quadratic.
    /// </summary>
    private RangeSet Filter(RangeSet other, bool keepMembers)
    {
        var kept = new RangeSet();
        for (var i = 0; i < bounds.Count; i += 2)
        {
            int first = other.CountUpTo(bounds[i]), last = other.CountUpTo(bounds[i + 1] - 1);
            if (first % 2 == 1 == keepMembers)
            {
                kept.bounds.Add(bounds[i]);
            }

            kept.bounds.AddRange(CollectionsMarshal.AsSpan(other.bounds)[first..last]);
            if (last % 2 == 1 == keepMembers)
            {
                kept.bounds.Add(bounds[i + 1]);
            }
        }

        return kept;
    }

    private void Paint(int from, int to, bool member)
    {
        if (from >= to)
        {
            return;
        }

        int before = CountUpTo(from - 1), through = CountUpTo(to);
        bounds.RemoveRange(before, through - before);
        if (through % 2 == 1 != member)
        {
            bounds.Insert(before, to);
        }

        if (before % 2 == 1 != member)
        {
            bounds.Insert(before, from);
        }
    }

    private int CountUpTo(int value) => bounds.BinarySearch(value) is var index && index >= 0 ? index + 1 : ~index;
}
