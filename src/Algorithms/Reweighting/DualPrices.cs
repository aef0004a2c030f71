using System.Numerics;
using System.Runtime.InteropServices;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Reweighting;

/// <summary>Seeks the prices that make <see cref="DegreeLimits.DualBound"/> least. They carry over between calls.</summary>
internal sealed class DualPrices(DegreeLimits limits)
{
    // Covers the single-precision rounding of the gains.
    private const double Margin = 1 + 1e-5;

    private readonly float[] prices = new float[limits.Graph.VertexCount];
    private readonly float[] surplus = new float[MostEdgesOfAnItem(limits.Graph) + Adjacency.SlotsPerStep];
    private readonly float[] capacity = new float[MostEdgesOfAnItem(limits.Graph) + Adjacency.SlotsPerStep];
    private readonly bool areCapacitiesOne = Vectors.Extremes(limits.Multiplicities) is (1, 1);
    private double[]? surplusOfSet;

    public void StartFrom(float[] guess) => guess.CopyTo(prices, 0);

    /// <summary>An upper bound on the gap, for gains that belong to a density matrix.</summary>
    public double Tighten(float[] gains, int sweeps)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            if (limits.Graph is ItemSets sets)
            {
                Improve(sets, gains);
            }
            else
            {
                Improve((WeightedGraph)limits.Unweighted, gains);
            }
        }

        return limits.DualBound(gains, prices) * Margin;
    }

    private static int MostEdgesOfAnItem(IEdges edges) => edges is ItemSets sets ? sets.Memberships.LargestSize : ((Graph)edges).MaxDegree;

    /// <summary>One sweep of coordinate descent: each crowded vertex moves to the price at which its demand meets the cap.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Improve(WeightedGraph pairs, float[] gains)
    {
        var adjacency = pairs.Graph.Adjacency;
        for (var row = 0; row < prices.Length; row++)
        {
            if (!limits.IsCrowded[row])
            {
                continue;
            }

            var highest = Gather(pairs.Laplacian, gains, adjacency.Start[row], adjacency.Degree[row]);
            prices[row] = ClearingPrice(adjacency.Start[row + 1] - adjacency.Start[row], highest);
        }
    }

    /// <summary>The same sweep over sets. Each keeps its surplus, so a sweep is linear in their items.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Improve(ItemSets sets, float[] gains)
    {
        var ends = sets.Ends;
        var multiplicities = limits.Multiplicities;
        surplusOfSet ??= new double[gains.Length];
        for (var set = 0; set < gains.Length; set++)
        {
            surplusOfSet[set] = ends.Surplus<double>(gains[set], prices, set);
        }

        for (var item = 0; item < prices.Length; item++)
        {
            if (!limits.IsCrowded[item])
            {
                continue;
            }

            var own = sets.Memberships[item];
            var (before, highest) = (prices[item], 0f);
            surplus.AsSpan(own.Length, Adjacency.SlotsPerStep).Clear();
            for (var i = 0; i < own.Length; i++)
            {
                (surplus[i], capacity[i]) = ((float)(surplusOfSet[own[i]] + before), (float)multiplicities[own[i]]);
                highest = float.MaxNative(highest, surplus[i]);
            }

            prices[item] = ClearingPrice(own.Length + Adjacency.SlotsPerStep - 1, highest);
            foreach (var set in own)
            {
                surplusOfSet[set] += (double)before - prices[item];
            }
        }
    }

    /// <summary>Fills in a row's surpluses and capacities, and returns the highest surplus.</summary>
    [MethodImpl(Kernel.Hot)]
    private unsafe float Gather(Laplacian multiplicities, float[] gains, int start, int degree)
    {
        var adjacency = multiplicities.Adjacency;
        fixed (int* edge = &adjacency.Edge[start], neighbor = &adjacency.Neighbor[start])
        fixed (double* multiplicity = &multiplicities.SlotWeights[start])
        fixed (float* gain = gains, price = prices, offered = surplus, room = capacity)
        {
            // The padding has no surplus.
            Vector256<float>.Zero.Store(offered + degree / Adjacency.SlotsPerStep * Adjacency.SlotsPerStep);
            for (nint i = 0; i < degree; i++)
            {
                offered[i] = gain[edge[i]] - price[neighbor[i]];
            }

            var highest = Vector256<float>.Zero;
            for (nint i = 0; i < degree; i += Adjacency.SlotsPerStep)
            {
                highest = Vector256.MaxNative(highest, Vector256.Load(offered + i));
                if (!areCapacitiesOne)
                {
                    Vector256.Narrow(Vector256.Load(multiplicity + i), Vector256.Load(multiplicity + i + 4)).Store(room + i);
                }
            }

            var four = Vector128.MaxNative(highest.GetLower(), highest.GetUpper());
            return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private float ClearingPrice(int count, float high)
    {
        var surpluses = MemoryMarshal.Cast<float, Vector256<float>>(surplus.AsSpan(0, count));
        var capacities = MemoryMarshal.Cast<float, Vector256<float>>(capacity.AsSpan(0, count));
        var low = 0f;
        var cap = (float)limits.Cap;
        if (Demand(surpluses, capacities, low) <= cap)
        {
            return low;
        }

        for (var halving = 0; halving < 16; halving++)
        {
            var middle = (low + high) / 2;
            var demand = Demand(surpluses, capacities, middle);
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
    private float Demand(ReadOnlySpan<Vector256<float>> surpluses, ReadOnlySpan<Vector256<float>> capacities, float price)
    {
        if (areCapacitiesOne)
        {
            var count = 0;
            foreach (var eight in surpluses)
            {
                count += BitOperations.PopCount(Vector256.GreaterThan(eight, Vector256.Create(price)).ExtractMostSignificantBits());
            }

            return count;
        }

        var demand = Vector256<float>.Zero;
        for (var i = 0; i < surpluses.Length; i++)
        {
            demand += capacities[i] & Vector256.GreaterThan(surpluses[i], Vector256.Create(price));
        }

        return Kernel.Sum(demand);
    }
}
