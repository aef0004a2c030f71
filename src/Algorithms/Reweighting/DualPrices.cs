using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Reweighting;

/// <summary>Seeks the prices that make <see cref="DegreeLimits.DualBound"/> least. They carry over between calls.</summary>
internal sealed class DualPrices(DegreeLimits limits)
{
    // Covers the single-precision rounding of the gains.
    private const double Margin = 1 + 1e-5;

    private readonly float[] prices = new float[limits.Graph.VertexCount];
    private readonly float[] surplus = new float[limits.Graph.MaxDegree + Adjacency.SlotsPerStep];
    private readonly float[] capacity = new float[limits.Graph.MaxDegree + Adjacency.SlotsPerStep];

    public void StartFrom(float[] guess) => guess.CopyTo(prices, 0);

    /// <summary>An upper bound on the gap, for gains that belong to a density matrix.</summary>
    public double Tighten(float[] gains, int sweeps)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            Improve(gains);
        }

        return limits.DualBound(gains, prices) * Margin;
    }

    /// <summary>One sweep of coordinate descent: each crowded vertex moves to the price at which its demand meets the cap.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Improve(float[] gains)
    {
        var adjacency = limits.Graph.Adjacency;
        for (var row = 0; row < prices.Length; row++)
        {
            if (!limits.IsCrowded[row])
            {
                continue;
            }

            var highest = Gather(gains, adjacency.Start[row], adjacency.Degree[row]);
            prices[row] = ClearingPrice(adjacency.Start[row + 1] - adjacency.Start[row], highest);
        }
    }

    /// <summary>Fills in a row's surpluses and capacities, and returns the highest surplus.</summary>
    [MethodImpl(Kernel.Hot)]
    private unsafe float Gather(float[] gains, int start, int degree)
    {
        var (adjacency, highest) = (limits.Graph.Adjacency, 0f);
        fixed (int* edge = &adjacency.Edge[start], neighbor = &adjacency.Neighbor[start])
        fixed (double* multiplicity = &limits.Unweighted.Laplacian.SlotWeights[start])
        fixed (float* gain = gains, price = prices, offered = surplus, room = capacity)
        {
            for (nint i = 0; i < degree; i++)
            {
                highest = float.MaxNative(highest, offered[i] = gain[edge[i]] - price[neighbor[i]]);
            }

            for (nint i = 0; i < degree; i += Adjacency.SlotsPerStep)
            {
                Vector256.Narrow(Vector256.Load(multiplicity + i), Vector256.Load(multiplicity + i + 4)).Store(room + i);
            }
        }

        return highest;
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
