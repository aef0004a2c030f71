using TopK.Algorithms.Graphs;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Estimators;

/// <summary>Centred scores, with the largest entry of the gradient at them.</summary>
internal sealed record NewtonFit(double[] Scores, int Iterations, double Residual);

/// <summary>Minimises the weighted Bradley–Terry loss plus ridge·‖θ‖²/2. One solver serves every fit on its graph.</summary>
internal sealed class NewtonSolver
{
    private const double Tolerance = 1e-10;
    private const int MaxIterations = 1000;

    private readonly WeightedGraph weighted;
    private readonly LaplacianSolver linear;
    private readonly double[] gradient;
    private readonly double[] step;

    public NewtonSolver(WeightedGraph weighted)
    {
        this.weighted = weighted;
        Likelihood = new(weighted);
        linear = new(Likelihood.Hessian);
        gradient = new double[weighted.Graph.VertexCount];
        step = new double[gradient.Length];
    }

    /// <summary>After a fit, the derivatives at its scores.</summary>
    public Likelihood Likelihood { get; }

    /// <summary>Without a ridge, the wins must come from strongly connected comparisons.</summary>
    public NewtonFit Fit(double[] wins, double ridge, Compute compute)
    {
        var scores = new double[gradient.Length];
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            Likelihood.Evaluate(scores, compute);
            var (residual, distance, excess) = Gradient(scores, wins, ridge);
            if (excess <= 1)
            {
                Vectors.Center(scores);
                return new(scores, iteration, residual);
            }

            // Solve no better than Newton's own error, nor than the tolerance needs.
            var reduction = Math.Min(0.03, Math.Max(distance / 2, 0.2 / excess));
            linear.Solve(gradient, ridge, reduction, step, compute);
            Vectors.Combine(-SafeStepLength(), step, 1, scores);
        }

        throw new ArithmeticException($"The maximum likelihood fit did not converge in {MaxIterations} Newton steps.");
    }

    /// <summary>Returns the gradient's largest entry: as it is, in units of score, and as a multiple of its tolerance.</summary>
    [MethodImpl(Kernel.Hot)]
    private (double Residual, double Distance, double Excess) Gradient(double[] scores, double[] wins, double ridge)
    {
        double residual = 0, distance = 0, excess = 0;
        for (var item = 0; item < scores.Length; item++)
        {
            gradient[item] = Likelihood.ExpectedWins[item] - wins[item] + ridge * scores[item];
            var size = Math.Abs(gradient[item]);
            var curvature = Likelihood.Hessian.Degree[item] + ridge;

            // Stricter where the loss is flat, but never below what rounding leaves in a sum over the item's edges.
            var tolerance = double.MaxNative(Tolerance * double.MinNative(1, curvature), 1e-13 * weighted.Laplacian.Degree[item]);
            residual = double.MaxNative(residual, size);
            distance = double.MaxNative(distance, size / curvature);
            excess = Math.Max(excess, size / tolerance);
        }

        return (residual, distance, excess);
    }

    /// <summary>
    /// A step that changes no edge's score difference by more than δ changes the curvature by at most e^δ.
    /// So the full step lowers the loss if δ ≤ 1, and the length ln(1 + δ)/δ always does, with no line search.
    /// </summary>
    public static double SafeLength(double change) => Math.Min(1, Math.Max(1, PortableMath.LogOnePlus(change)) / change);

    [MethodImpl(Kernel.Hot)]
    private double SafeStepLength()
    {
        var (min, max) = Vectors.Extremes(step);
        if (max - min <= 1)
        {
            return 1;
        }

        var (graph, change) = (weighted.Graph, 0.0);
        var weights = weighted.Weights;
        for (var edge = 0; edge < weights.Length; edge++)
        {
            change = double.MaxNative(change, weights[edge] > 0 ? Math.Abs(step[graph.First[edge]] - step[graph.Second[edge]]) : 0);
        }

        return SafeLength(change);
    }
}
