namespace TopK.Algorithms.Custom;

/// <summary>What an estimator sees of a trial. Items, edges and their ends come in a random order, which says nothing of the truth.</summary>
public sealed class ComparisonData
{
    private readonly double[] shares;

    internal ComparisonData(Disguise disguise, double[] shares, int comparisons, StreamKey chance) =>
        (Disguise, this.shares, L, Chance) = (disguise, shares, comparisons, chance);

    /// <summary>The number of items.</summary>
    public int N => Disguise.Alias.Length;

    /// <summary>The comparisons on each edge, for each unit of its weight before any reweighting.</summary>
    public int L { get; }

    /// <summary>One end of each edge.</summary>
    public ReadOnlySpan<int> A => Disguise.First;

    /// <summary>The other end of each edge.</summary>
    public ReadOnlySpan<int> B => Disguise.Second;

    /// <summary>The share of each edge's comparisons that A won.</summary>
    public ReadOnlySpan<double> Share => shares;

    /// <summary>Each edge's weight: 1, a real graph's count, or that of the reweighting.</summary>
    public ReadOnlySpan<double> Weight => Disguise.Weights;

    /// <summary>The only source of chance that an estimator may use.</summary>
    public Random Random => field ??= new StreamRandom(Chance.Open());

    internal Disguise Disguise { get; }

    internal StreamKey Chance { get; }
}
