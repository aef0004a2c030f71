using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Spectral;

/// <summary>
/// The paper's guarantee for the weighted MLE on a given graph. The paper gives no constants, so each quantity
/// is stated with its constant at 1: use them to compare graphs and weights, and not as absolute limits.
/// </summary>
public sealed class ErrorBound
{
    private readonly WeightedGraph graph;
    private readonly double kappa;
    private readonly double logN;

    /// <summary>Computes the graph's spectral gap.</summary>
    /// <param name="graph">Weights that were chosen without seeing the outcomes.</param>
    /// <param name="kappa">κ = exp(θ_max − θ_min), at least 1.</param>
    /// <param name="cancellation">Abandons the computation.</param>
    /// <exception cref="ArgumentOutOfRangeException">κ is below 1.</exception>
    public ErrorBound(WeightedGraph graph, double kappa, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(kappa, 1);
        (this.graph, this.kappa, logN) = (graph, kappa, Math.Log(graph.Graph.VertexCount));
        Gap = Spectrum.Gap(graph, cancellation);
    }

    /// <summary>The spectral gap λ. At 0, every quantity here is infinite.</summary>
    public double Gap { get; }

    /// <summary>The theorem's side conditions: a connected graph, w_max ≤ n² and d_min ≥ 1.</summary>
    public bool AssumptionsHold => Gap > 0 && graph.MinDegree >= 1 && graph.MaxWeight <= Math.Pow(graph.Graph.VertexCount, 2);

    /// <summary>The L from which the bound holds: κ⁴·w_max·d_max⁴·ln³n/λ⁵. The theorem states ln²n, but its proof needs ln³n.</summary>
    public double LeastComparisons => Math.Pow(kappa, 4) * Math.Pow(logN, 3) * WeightPerGap * (Gap > 0 ? Math.Pow(graph.MaxDegree / Gap, 4) : 1);

    private double WeightPerGap => Gap > 0 ? graph.MaxWeight / Gap : double.PositiveInfinity;

    /// <summary>The bound on ‖θ̂ − θ*‖∞ with L comparisons on each edge: κ·√(w_max·ln n/(λ·L)).</summary>
    /// <exception cref="ArgumentOutOfRangeException">L is not positive.</exception>
    public double MaxError(double comparisons)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(comparisons);
        return kappa * Math.Sqrt(WeightPerGap * logN / comparisons);
    }

    /// <summary>The L for exact recovery at the score gap Δ: the larger of <see cref="LeastComparisons"/> and κ²·w_max·ln n/(λ·Δ²).</summary>
    /// <exception cref="ArgumentOutOfRangeException">Δ is not positive.</exception>
    public double ComparisonsForRecovery(double delta)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delta);
        return Math.Max(LeastComparisons, Math.Pow(MaxError(1) / delta, 2));
    }
}
