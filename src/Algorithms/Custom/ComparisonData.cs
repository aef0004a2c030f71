using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Custom;

/// <summary>What an estimator sees of a trial. Items, edges and their ends come in a random order, which says nothing of the truth.</summary>
public sealed class ComparisonData
{
    private readonly double[] shares;

    internal ComparisonData(Disguise disguise, double[] shares, int comparisons, int k, StreamKey chance) =>
        (Disguise, this.shares, L, K, Chance) = (disguise, shares, comparisons, k, chance);

    /// <summary>The number of items.</summary>
    public int N => Disguise.Alias.Length;

    /// <summary>The comparisons on each edge, for each unit of its weight before any reweighting.</summary>
    public int L { get; }

    /// <summary>The size of the top group that is sought.</summary>
    public int K { get; }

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

    internal Dictionary<string, EstimateExtra> Extras { get; } = [];

    /// <summary>Records a number of this fit, such as its iterations, which gets a column in the tables. NaN is a value that is not defined.</summary>
    public void AddExtra(string name, double value) => Extras[name] = new(name, [value], Shape: []);

    /// <summary>Hands an array to the study's own metrics. One of length <see cref="N"/> is taken to be item by item, as the scores are.</summary>
    public void AddExtra(string name, ReadOnlySpan<double> values) => AddExtra(name, values, [values.Length]);

    /// <summary>The same for an array of several axes, given row by row. Each axis of length <see cref="N"/> is taken to be item by item.</summary>
    /// <exception cref="ArgumentException">The shape is not that of so many values.</exception>
    public void AddExtra(string name, ReadOnlySpan<double> values, int[] shape)
    {
        if (shape.Any(length => length < 0) || shape.Aggregate(1.0, (size, length) => size * length) != values.Length)
        {
            throw new ArgumentException($"The extra '{name}' has {values.Length} values, which do not fill the shape ({string.Join(", ", shape)}).");
        }

        Extras[name] = new(name, [.. values], [.. shape]);
    }
}
