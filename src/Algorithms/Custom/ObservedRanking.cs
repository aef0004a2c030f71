namespace TopK.Algorithms.Custom;

/// <summary>A ranking of some items, with how often it was seen.</summary>
public sealed class ObservedRanking
{
    private readonly int[] items;

    internal ObservedRanking(int[] items, int places, double count, double weight) => (this.items, Places, Count, Weight) = (items, places, count, weight);

    /// <summary>The whole set, best first.</summary>
    public ReadOnlySpan<int> Items => items;

    /// <summary>How many places were seen. The items after those are the unranked rest, whose order means nothing.</summary>
    public int Places { get; }

    /// <summary>How often it was seen. The same ranking may also come several times.</summary>
    public double Count { get; }

    /// <summary>Its count over L, or its part of its set's weight from the reweighting.</summary>
    public double Weight { get; }
}
