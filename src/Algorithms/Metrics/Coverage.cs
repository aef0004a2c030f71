using TopK.Algorithms.Estimators;
using TopK.Algorithms.Ranking;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Metrics;

internal static class Coverage
{
    private const double Z = 1.959963984540054;

    /// <summary>The share of items whose 95 % Wald interval holds the centred truth. Only a likelihood has errors, which are those of a ranking.</summary>
    public static double OfWaldIntervals(TrialResult result)
    {
        if (result.Estimate.Ridge is not { } ridge || !result.EstimatesTheTruth)
        {
            return double.NaN;
        }

        var (trial, scores) = (result.Trial, result.Estimate.Scores);
        var errors = (trial.Graph.HasSets ? VariancesOnSets(result, ridge) : VariancesOnPairs(result, ridge)).Select(Math.Sqrt);
        return errors.Index().Count(error => Math.Abs(scores[error.Index] - trial.Truth.Centred[error.Index]) <= Z * error.Item) / (double)scores.Length;
    }

    private static double[] VariancesOnSets(TrialResult result, double ridge)
    {
        var (trial, estimator) = (result.Trial, (IRankingEstimator)result.Estimator);
        var covariance = estimator.CovarianceAt(trial.Rankings.In(result.View), result.Estimate.Scores, ridge, trial.Compute);
        return covariance.Variances(reference: null, covariance.IsExactAffordable);
    }

    private static IEnumerable<double> VariancesOnPairs(TrialResult result, double ridge)
    {
        var (trial, weighted) = (result.Trial, result.Weighted.Weighted);
        var likelihood = result.Weighted.Solver.Likelihood;
        likelihood.Evaluate(result.Estimate.Scores, trial.Compute);
        var counts = trial.Observed.Counts ?? [.. Enumerable.Repeat(1.0, weighted.Graph.EdgeCount)];
        var covariance = new Covariance(likelihood.Hessian, weighted, counts, ridge, trial.Compute);

        // The loss is a mean over an edge's L comparisons.
        return covariance.Variances(reference: null, covariance.IsExactAffordable).Select(variance => variance / trial.Model.Comparisons);
    }
}
