using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Reweighting;

/// <summary>The feasible set: each edge's weight is at most its multiplicity, and each weighted degree at most the cap.</summary>
internal sealed class DegreeLimits
{
    /// <param name="multiplicities">How many parallel edges each edge stands for. Whole numbers.</param>
    public DegreeLimits(WeightedGraph multiplicities, double cap)
    {
        Unweighted = multiplicities;
        Cap = cap;
        IsCrowded = Array.ConvertAll(multiplicities.Laplacian.Degree, degree => degree > cap);
    }

    public WeightedGraph Unweighted { get; }

    public Graph Graph => Unweighted.Graph;

    public ReadOnlySpan<double> Multiplicities => Unweighted.Weights;

    public double Cap { get; }

    /// <summary>The vertices at which the cap binds. An edge between two others always takes its full weight.</summary>
    public bool[] IsCrowded { get; }

    /// <summary>For a graph that was not drawn: twice the median degree.</summary>
    public static double UsualCap(WeightedGraph multiplicities)
    {
        double[] sorted = [.. multiplicities.Laplacian.Degree.Order()];
        return Math.Max(1, Math.Floor(sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]));
    }

    /// <summary>Feasible weights that are positive on every edge.</summary>
    public double[] EvenWeights() => ScaledToCap(Multiplicities.ToArray(), Unweighted.Laplacian.Degree);

    /// <summary>The weights sᵢ·sⱼ, with each s ≤ 1 scaled until its vertex meets the cap. They use more of it than even weights do.</summary>
    public float[] BalancedWeights()
    {
        const int Sweeps = 30;
        var (scales, degrees, weights) = (new double[Graph.VertexCount], new double[Graph.VertexCount], new float[Graph.EdgeCount]);
        Array.Fill(scales, 1);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            Array.Clear(degrees);
            for (var edge = 0; edge < weights.Length; edge++)
            {
                weights[edge] = (float)(Multiplicities[edge] * scales[Graph.First[edge]] * scales[Graph.Second[edge]]);
                degrees[Graph.First[edge]] += weights[edge];
                degrees[Graph.Second[edge]] += weights[edge];
            }

            for (var vertex = 0; vertex < scales.Length; vertex++)
            {
                scales[vertex] = Math.Min(1, scales[vertex] * Math.Sqrt(Cap / degrees[vertex]));
            }
        }

        return weights;
    }

    /// <summary>Scales back the edges of any vertex above the cap, and rounds them to the grid.</summary>
    public double[] Feasible(float[] weights)
    {
        var (within, degrees) = (new double[weights.Length], new double[Graph.VertexCount]);
        for (var edge = 0; edge < weights.Length; edge++)
        {
            within[edge] = Math.Min(weights[edge], Multiplicities[edge]);
            degrees[Graph.First[edge]] += within[edge];
            degrees[Graph.Second[edge]] += within[edge];
        }

        // The margin covers the rounding of those sums.
        Vectors.Scale(1 + 1e-9, degrees, degrees);
        return OnGrid(ScaledToCap(within, degrees), divisor: 1);
    }

    /// <summary>Divides in place. Rounding down to a grid makes degrees add up exactly, so none passes the cap.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] OnGrid(double[] weights, double divisor)
    {
        var grid = Math.ScaleB(1, 51 - Math.ILogB(Cap));
        foreach (ref var weight in weights.AsSpan())
        {
            weight = Math.Floor(weight / divisor * grid) / grid;
        }

        return weights;
    }

    /// <summary>
    /// By LP duality, for any prices s ≥ 0 on the vertices, no feasible weights have a larger Σ cₑ·wₑ than
    /// cap·Σ sᵢ + Σ multiplicityᵢⱼ·max(0, cᵢⱼ − sᵢ − sⱼ).
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double DualBound(float[] gains, float[] prices)
    {
        var bound = 0.0;
        foreach (var price in prices)
        {
            bound += Cap * price;
        }

        ReadOnlySpan<int> first = Graph.First, second = Graph.Second;
        var multiplicities = Multiplicities;
        for (var edge = 0; edge < gains.Length; edge++)
        {
            bound += multiplicities[edge] * double.MaxNative((double)gains[edge] - prices[first[edge]] - prices[second[edge]], 0);
        }

        return bound;
    }

    private double[] ScaledToCap(double[] weights, double[] degrees)
    {
        for (var edge = 0; edge < weights.Length; edge++)
        {
            weights[edge] *= Math.Min(1, Cap / Math.Max(degrees[Graph.First[edge]], degrees[Graph.Second[edge]]));
        }

        return weights;
    }
}
