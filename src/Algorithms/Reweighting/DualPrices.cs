using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Reweighting;

/// <summary>Seeks the prices that make <see cref="DegreeLimits.DualBound"/> least. They carry over between calls.</summary>
internal sealed class DualPrices(DegreeLimits limits)
{
    private readonly float[] prices = new float[limits.Graph.VertexCount];
    private readonly float[] surplus = new float[limits.Graph.MaxDegree + Adjacency.SlotsPerStep];
    private readonly float[] capacity = new float[limits.Graph.MaxDegree + Adjacency.SlotsPerStep];

    public double Bound(float[] gains) => limits.DualBound(gains, prices);

    /// <summary>One sweep of coordinate descent: each crowded vertex moves to the price at which its demand meets the cap.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Improve(float[] gains)
    {
        var adjacency = limits.Graph.Adjacency;
        var slotCapacity = limits.Unweighted.Laplacian.SlotWeights;
        for (var row = 0; row < prices.Length; row++)
        {
            if (!limits.IsCrowded[row])
            {
                continue;
            }

            int start = adjacency.Start[row], degree = adjacency.Degree[row], padded = adjacency.Start[row + 1] - start;
            var highest = 0f;
            for (var i = 0; i < degree; i++)
            {
                surplus[i] = gains[adjacency.Edge[start + i]] - prices[adjacency.Neighbor[start + i]];
                capacity[i] = (float)slotCapacity[start + i];
                highest = float.MaxNative(highest, surplus[i]);
            }

            capacity.AsSpan(degree, padded - degree).Clear();
            prices[row] = ClearingPrice(padded, highest);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private float ClearingPrice(int count, float high)
    {
        var low = 0f;
        var cap = (float)limits.Cap;
        if (Demand(count, low) <= cap)
        {
            return low;
        }

        for (var halving = 0; halving < 16; halving++)
        {
            var middle = (low + high) / 2;
            var demand = Demand(count, middle);
            if (demand == cap)
            {
                return middle;
            }

            (low, high) = demand > cap ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>The total multiplicity of the edges whose surplus is above the price.</summary>
    [MethodImpl(Kernel.Inline)]
    private float Demand(int count, float price)
    {
        var demand = Vector256<float>.Zero;
        for (nuint i = 0; i < (nuint)count; i += Adjacency.SlotsPerStep)
        {
            demand += Vector256.LoadUnsafe(ref capacity[0], i) & Vector256.GreaterThan(Vector256.LoadUnsafe(ref surplus[0], i), Vector256.Create(price));
        }

        return Kernel.Sum(demand);
    }
}
