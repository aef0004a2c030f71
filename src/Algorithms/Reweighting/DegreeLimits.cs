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

        int[] first = Graph.First, second = Graph.Second;
        var multiplicities = Multiplicities;
        for (var edge = 0; edge < gains.Length; edge++)
        {
            bound += multiplicities[edge] * double.MaxNative((double)gains[edge] - prices[first[edge]] - prices[second[edge]], 0);
        }

        return bound;
    }
}
