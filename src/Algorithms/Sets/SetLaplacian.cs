using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Sets;

/// <summary>Σ wₛ·2·(I − 11ᵀ/|S|), each term on the items of its set. For a pair that is an edge's Laplacian.</summary>
internal sealed class SetLaplacian(ItemSets sets) : IEdgeLaplacian
{
    private readonly double[] weights = new double[sets.EdgeCount];

    public double[] Diagonal { get; } = new double[sets.VertexCount];

    public double Work => sets.Items.Length;

    public bool IsConnected() => sets.ComponentsBy(weights).Count == 1;

    [MethodImpl(Kernel.Hot)]
    public void SetWeights(ReadOnlySpan<double> edgeWeights, double scale)
    {
        Vectors.Scale(scale, edgeWeights, weights);
        Array.Clear(Diagonal);
        var ends = sets.Ends;
        for (var set = 0; set < weights.Length; set++)
        {
            ends.AddTo(Diagonal, set, weights[set] * (2 - 2.0 / ends.Size(set)));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void Multiply(double[] x, double[] product, Compute compute)
    {
        compute.Cancellation.ThrowIfCancellationRequested();
        Array.Clear(product);
        for (var set = 0; set < weights.Length; set++)
        {
            var items = sets[set];
            var sum = 0.0;
            foreach (var item in items)
            {
                sum += x[item];
            }

            var (mean, twice) = (sum / items.Length, 2 * weights[set]);
            foreach (var item in items)
            {
                product[item] += twice * (x[item] - mean);
            }
        }
    }
}
