using TopK.Algorithms.Ranking;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Estimators;

/// <summary>Bradley and Terry's MLE on the pairs that rankings imply. On pairs it is the MLE.</summary>
internal sealed class BrokenMle : IIterativeEstimator
{
    public GraphView View => GraphView.Full;

    public FitPlan Plan(IComparisons data) => data.OrStandIn(new(Ridge: 0));

    public Estimate Fit(Rankings data, Compute compute)
    {
        var pairs = BrokenPairs.Of(data, compute.Cancellation).AsComparisons(data.StandIn);
        return Plan(pairs).Run(pairs, new(pairs.Weighted), compute);
    }

    public NewtonFit LeastLoss(Rankings data, double ridge, Compute compute)
    {
        var pairs = BrokenPairs.Of(data, compute.Cancellation).AsComparisons(data.StandIn);
        return new NewtonSolver(pairs.Weighted).Fit(pairs.Wins, ridge, compute);
    }

    public Covariance CovarianceAt(Rankings data, double[] scores, double ridge, Compute compute)
    {
        var likelihood = new Likelihood(BrokenPairs.Of(data, compute.Cancellation).AsComparisons(data.StandIn).Weighted.Laplacian);
        likelihood.Evaluate(scores, compute);
        return new(likelihood.Hessian, new BrokenNoise(data, scores, compute.Cancellation), ridge, compute) { RidgeInNoise = ridge / data.StandIn.Comparisons };
    }
}
