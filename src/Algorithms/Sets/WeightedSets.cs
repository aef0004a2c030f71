using TopK.Algorithms.Graphs;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Sets;

/// <summary>Sets with a weight on each. A plain fit needs neither their degrees nor their Laplacian, so those wait until they are asked for.</summary>
/// <param name="weights">Null where all are 1.</param>
internal sealed class WeightedSets(ItemSets sets, double[]? weights = null) : IWeightedEdges
{
    public IEdges Edges => sets;

    public ReadOnlySpan<double> Weights => weights ??= [.. Enumerable.Repeat(1.0, sets.EdgeCount)];

    public double[] Degrees => field ??= SumByItem();

    public double MinDegree => Vectors.Extremes(Degrees).Min;

    public double MaxDegree => Vectors.Extremes(Degrees).Max;

    public double MaxWeight => sets.EdgeCount == 0 ? 0 : Vectors.Extremes(Weights).Max;

    public IEdgeLaplacian Laplacian => field ??= BuildLaplacian();

    public IEnumerable<(IEdges Part, int[] Edges)> Parts()
    {
        var components = sets.ComponentsBy(Weights);
        var (sizes, positions) = (components.Sizes(), components.Positions());
        var positive = Enumerable.Range(0, sets.EdgeCount).Where(set => Weights[set] > 0);
        foreach (var part in positive.GroupBy(set => components.Label[sets[set][0]]))
        {
            yield return (ItemSets.Of(sizes[part.Key], part.Select(set => sets[set].ToArray().Select(item => positions[item]))), [.. part]);
        }
    }

    private double[] SumByItem()
    {
        var degrees = new double[sets.VertexCount];
        var ends = sets.Ends;
        for (var set = 0; set < sets.EdgeCount; set++)
        {
            ends.AddTo(degrees, set, weights?[set] ?? 1);
        }

        return degrees;
    }

    private SetLaplacian BuildLaplacian()
    {
        var matrix = new SetLaplacian(sets);
        matrix.SetWeights(Weights, scale: 1);
        return matrix;
    }
}
