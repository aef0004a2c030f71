namespace TopK.Algorithms.Sets;

/// <summary>So many sets of one size, as a model draws them or is expected to.</summary>
internal readonly record struct SetBatch(int Size, double Count)
{
    public double Entries => Size * Count;

    /// <summary>The most memory that a trial needs for them.</summary>
    /// <param name="l">The rankings of each set.</param>
    public double PeakBytes(int l, int reweightings)
    {
        var ofSets = Count * (8 + 8 * Size) + (reweightings > 0 ? Count * (80 + 8 * Size + 24 * reweightings) : 0);

        // The rankings, their weights, and the graph of wins that is built where an MLE is in doubt.
        return ofSets + Count * RankingDraw.MostRows(Size, Size - 1, l) * (16 + 8 * reweightings + 28 * Size);
    }
}
