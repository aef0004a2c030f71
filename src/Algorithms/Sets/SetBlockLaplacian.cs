using TopK.Algorithms.Reweighting;

namespace TopK.Algorithms.Sets;

/// <summary>The <see cref="SetLaplacian"/> on 32 columns at once.</summary>
internal sealed unsafe class SetBlockLaplacian(ItemSets sets) : IBlockLaplacian
{
    private readonly float[] weights = new float[sets.EdgeCount];
    private readonly double[] diagonal = new double[sets.VertexCount];
    private readonly Block product = new(sets.VertexCount);

    public float LargestDiagonal { get; private set; }

    /// <summary>The mean of a set's rows.</summary>
    [MethodImpl(Kernel.Inline)]
    public static BlockRow Mean(ReadOnlySpan<int> items, BlockRow* rows)
    {
        Vector512<float> left = default, right = default;
        foreach (var item in items)
        {
            left += rows[item].Left;
            right += rows[item].Right;
        }

        var share = 1f / items.Length;
        return new(left * share, right * share);
    }

    [MethodImpl(Kernel.Hot)]
    public void SetWeights(double[] edgeWeights, double scale, Compute compute)
    {
        Array.Clear(diagonal);
        var ends = sets.Ends;
        for (var set = 0; set < weights.Length; set++)
        {
            weights[set] = (float)(edgeWeights[set] * scale);
            ends.AddTo(diagonal, set, weights[set] * (2 - 2.0 / ends.Size(set)));
        }

        LargestDiagonal = (float)Vectors.Extremes(diagonal).Max;
    }

    [MethodImpl(Kernel.Hot)]
    public void Step(in ChebyshevStep step, Block newer, Block older, Block series, Compute compute)
    {
        compute.Cancellation.ThrowIfCancellationRequested();
        Multiply(newer.Rows);
        BlockRow* x = newer.Rows, y = older.Rows, sum = series.Rows, image = product.Rows;
        for (var row = 0; row < diagonal.Length; row++)
        {
            var left = step.Scale * (image[row].Left - step.Center * (x[row].Left - step.Mean.Left)) - y[row].Left;
            var right = step.Scale * (image[row].Right - step.Center * (x[row].Right - step.Mean.Right)) - y[row].Right;
            y[row] = new(left, right);
            sum[row] = new(sum[row].Left + step.Coefficient * left, sum[row].Right + step.Coefficient * right);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Multiply(BlockRow* x)
    {
        product.Values.Clear();
        var image = product.Rows;
        for (var set = 0; set < weights.Length; set++)
        {
            if (weights[set] == 0)
            {
                continue;
            }

            var (mean, twice) = (Mean(sets[set], x), 2 * weights[set]);
            foreach (var item in sets[set])
            {
                image[item] = new(image[item].Left + twice * (x[item].Left - mean.Left), image[item].Right + twice * (x[item].Right - mean.Right));
            }
        }
    }
}

/// <summary>gainₛ ← (gainₛ + factor·2·Σ ‖uᵢ − ū‖²)·normalization, over the items of each set.</summary>
internal readonly unsafe struct SetSpreads(ItemSets sets, Block embedding, float factor, float normalization, float[] gains) : IRangeKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run(int from, int to)
    {
        var rows = embedding.Rows;
        for (var set = from; set < to; set++)
        {
            var (mean, squares) = (SetBlockLaplacian.Mean(sets[set], rows), Vector512<float>.Zero);
            foreach (var item in sets[set])
            {
                Vector512<float> left = rows[item].Left - mean.Left, right = rows[item].Right - mean.Right;
                squares += left * left + right * right;
            }

            gains[set] = (gains[set] + factor * 2 * Kernel.Sum(squares)) * normalization;
        }
    }
}
