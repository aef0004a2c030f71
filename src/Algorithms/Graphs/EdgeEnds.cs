using System.Numerics;

namespace TopK.Algorithms.Graphs;

/// <summary>Reads and changes the values at an edge's items, whether it is a pair or a set. A pair takes no loop.</summary>
internal readonly ref struct EdgeEnds
{
    // Pairs have their two ends here. Sets have their starts and their items.
    private readonly ReadOnlySpan<int> first, second;
    private readonly bool arePairs;

    private EdgeEnds(ReadOnlySpan<int> first, ReadOnlySpan<int> second, bool arePairs)
    {
        this.first = first;
        this.second = second;
        this.arePairs = arePairs;
    }

    public static EdgeEnds OfPairs(ReadOnlySpan<int> first, ReadOnlySpan<int> second) => new(first, second, arePairs: true);

    public static EdgeEnds OfSets(ReadOnlySpan<int> start, ReadOnlySpan<int> items) => new(start, items, arePairs: false);

    [MethodImpl(Kernel.Inline)]
    public int Size(int edge) => arePairs ? 2 : first[edge + 1] - first[edge];

    [MethodImpl(Kernel.Inline)]
    public bool Any(bool[] marks, int edge)
    {
        if (arePairs)
        {
            return marks[first[edge]] | marks[second[edge]];
        }

        var any = false;
        foreach (var item in ItemsOf(edge))
        {
            any |= marks[item];
        }

        return any;
    }

    /// <summary>In the precision of <typeparamref name="T"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Sum<T>(float[] prices, int edge) where T : INumber<T>
    {
        if (arePairs)
        {
            return T.CreateTruncating(prices[first[edge]]) + T.CreateTruncating(prices[second[edge]]);
        }

        var sum = T.Zero;
        foreach (var item in ItemsOf(edge))
        {
            sum += T.CreateTruncating(prices[item]);
        }

        return sum;
    }

    /// <summary>A gain less each item's price.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Surplus<T>(T gain, float[] prices, int edge) where T : INumber<T> =>
        arePairs ? gain - T.CreateTruncating(prices[first[edge]]) - T.CreateTruncating(prices[second[edge]]) : gain - Sum<T>(prices, edge);

    /// <summary>A value times each item's factor.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Product(double value, double[] factors, int edge)
    {
        if (arePairs)
        {
            return value * factors[first[edge]] * factors[second[edge]];
        }

        foreach (var item in ItemsOf(edge))
        {
            value *= factors[item];
        }

        return value;
    }

    /// <summary>Of values that are not negative.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Max(double[] values, int edge)
    {
        if (arePairs)
        {
            return double.MaxNative(values[first[edge]], values[second[edge]]);
        }

        var most = 0.0;
        foreach (var item in ItemsOf(edge))
        {
            most = double.MaxNative(most, values[item]);
        }

        return most;
    }

    [MethodImpl(Kernel.Inline)]
    public void AddTo<T>(T[] sums, int edge, T value) where T : struct, INumber<T>
    {
        if (arePairs)
        {
            sums[first[edge]] += value;
            sums[second[edge]] += value;
            return;
        }

        foreach (var item in ItemsOf(edge))
        {
            sums[item] += value;
        }
    }

    [MethodImpl(Kernel.Inline)]
    private ReadOnlySpan<int> ItemsOf(int set) => second[first[set]..first[set + 1]];
}
