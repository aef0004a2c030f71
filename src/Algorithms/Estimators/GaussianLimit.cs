using TopK.Algorithms.Graphs;
using TopK.Algorithms.Spectral;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Estimators;

/// <summary>
/// What theory predicts of an estimator for large L: the truth plus H⁺b. With v = σ(1 − σ) at the true leads, H is the Laplacian
/// with weights w·v, and b sums an independent N(0, w²v/L) on each edge, with opposite signs at its ends.
/// </summary>
/// <param name="isRankCentrality">That estimator acts as an MLE whose weights are multiplied by exp(θᵢ) + exp(θⱼ).</param>
internal sealed class GaussianLimit(GraphView view, bool isRankCentrality) : IEstimator
{
    private const double Reduction = 1e-8;

    public GraphView View => view;

    public Estimate Fit(Trial trial, PreparedView prepared)
    {
        if (trial.Truth.Chances is not null)
        {
            throw new Custom.CustomModelException("Theory holds only for scores under the logistic link, and these scores are a matrix of chances.");
        }

        if (!prepared.Weighted.Laplacian.IsConnected())
        {
            // No L gives an estimate here, so there is no limit either.
            return trial.Model.StandIn.For(new(IsWalk: isRankCentrality)).Run(trial.Observe(prepared), prepared.Solver, trial.Compute);
        }

        var (hessian, noise) = Linearise(prepared.Weighted, trial);
        var scores = new double[noise.Length];
        if (!new LaplacianSolver(hessian).Solve(noise, ridge: 0, Reduction, scores, trial.Compute))
        {
            throw new ArithmeticException("The solve for the Gaussian limit did not converge.");
        }

        Vectors.Combine(1, trial.Truth.Centred, 1, scores);
        return new(scores);
    }

    /// <summary>Edge e always gets the e-th draw, so the limits of all estimators are paired, as their outcomes are.</summary>
    [MethodImpl(Kernel.Hot)]
    private (Laplacian Hessian, double[] Noise) Linearise(WeightedGraph weighted, Trial trial)
    {
        var graph = weighted.Graph;
        var (strengths, counts, model) = (trial.Truth.Strengths, trial.Graph.Counts, trial.Model);
        var random = model.LimitNoise(trial.Graph.Replicate);
        var (curvatures, noise) = (new double[graph.EdgeCount], new double[graph.VertexCount]);
        (double Now, double Next) draws = default;
        for (var edge = 0; edge < curvatures.Length; edge++)
        {
            var (first, second) = (graph.First[edge], graph.Second[edge]);
            var sum = strengths[first] + strengths[second];
            var variance = strengths[first] / sum * (strengths[second] / sum);
            var weight = weighted.Weights[edge] * (isRankCentrality ? sum / strengths[0] : 1);
            curvatures[edge] = weight * variance;

            draws = edge % 2 == 0 ? StandardNormal.DrawPair(random) : (draws.Next, 0);
            var push = weight * Math.Sqrt(variance / (model.Comparisons * (counts?[edge] ?? 1))) * draws.Now;
            noise[first] += push;
            noise[second] -= push;
        }

        var hessian = new Laplacian(graph.Adjacency);
        hessian.SetWeights(curvatures, scale: 1);
        return (hessian, noise);
    }
}
