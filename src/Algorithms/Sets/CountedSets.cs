namespace TopK.Algorithms.Sets;

/// <summary>The sets that a trial ranks.</summary>
/// <param name="Counts">The multiple of L that each has. Null where that is 1 throughout.</param>
/// <param name="Places">The most places that are seen of each, as in a file with unranked entrants. Null where all can be.</param>
internal sealed record CountedSets(ItemSets Sets, double[]? Counts = null, int[]? Places = null)
{
    public int Length => Sets.EdgeCount;

    public double Total => Counts?.Sum() ?? Length;

    [MethodImpl(Kernel.Inline)]
    public double CountOf(int set) => Counts?[set] ?? 1;

    [MethodImpl(Kernel.Inline)]
    public int PlacesOf(int set) => Places?[set] ?? ItemSets.MostItems;

    public CountedSets Followed(CountedSets more)
    {
        T[] Both<T>(Func<CountedSets, int, T> of) =>
            [.. Enumerable.Range(0, Length).Select(set => of(this, set)), .. Enumerable.Range(0, more.Length).Select(set => of(more, set))];
        var counts = (Counts ?? more.Counts) is null ? null : Both((part, set) => part.CountOf(set));
        var places = (Places ?? more.Places) is null ? null : Both((part, set) => part.PlacesOf(set));
        return new(Sets.Followed(more.Sets), counts, places);
    }
}
