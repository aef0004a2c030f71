using TopK.Algorithms.Ranking;
using TopK.Algorithms.Sets;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Estimators;

/// <param name="Exists">False if the estimator is undefined on this data, and the scores come from its fallback.</param>
/// <param name="IsOnScoreScale">Whether the scores are centred estimates of θ, so that their errors mean something.</param>
internal sealed record Estimate(double[] Scores, bool Exists = true, bool IsOnScoreScale = true)
{
    /// <summary>Scores this close are tied. It is 0 for an estimator that cannot know an item's index.</summary>
    public double TieWidth { get; init; } = Ties.UsualWidth;

    /// <summary>Where the scores minimise the likelihood's loss, its ridge.</summary>
    public double? Ridge { get; init; }

    public IReadOnlyList<EstimateExtra> Extras { get; init; } = [];
}

/// <summary>What a user's estimator returned beside its scores. A number gets a column, and an array is for metrics.</summary>
/// <param name="Values">Row by row.</param>
/// <param name="Shape">The length of each axis. A number has none.</param>
internal sealed record EstimateExtra(string Name, double[] Values, int[] Shape)
{
    public bool IsNumber => Shape.Length == 0;
}

internal interface IEstimator
{
    GraphView View { get; }

    /// <summary>Scores every item, higher for better.</summary>
    Estimate Fit(Trial trial, PreparedView weighted);

    /// <summary>The same where some sets have more than two items.</summary>
    Estimate FitSets(Trial trial) => throw new Custom.CustomModelException("This estimator is for pairs, and the graph has sets of more than two.");
}

/// <summary>An estimator that sees the comparisons and nothing else, and so also works on real ones.</summary>
internal interface IDataEstimator : IEstimator
{
    Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute);

    Estimate IEstimator.Fit(Trial trial, PreparedView weighted) => Fit(trial.Observe(weighted), weighted.Solver, trial.Compute);
}

/// <summary>A built-in estimator that also works on sets of more than two.</summary>
internal interface IRankingEstimator : IEstimator
{
    Estimate Fit(Rankings data, Compute compute);

    Estimate IEstimator.FitSets(Trial trial) => Fit(trial.Rankings.In(View), trial.Compute);

    /// <summary>For a likelihood. Without a ridge, the rankings must be strongly connected.</summary>
    NewtonFit LeastLoss(Rankings data, double ridge, Compute compute) => new RankingFit(data).Solve(ridge, compute);

    /// <summary>Of the scores at that least loss. A ranking seen c times with the weight w has w/c times the variance that its curvature suggests.</summary>
    Covariance CovarianceAt(Rankings data, double[] scores, double ridge, Compute compute)
    {
        double[] variances = [.. data.Weights.Zip(data.Counts, (weight, count) => weight * weight / count)];
        PlackettLuce hessian = new(data), noise = new(data, variances);
        hessian.Evaluate(scores, withDiagonal: true, compute);
        noise.Evaluate(scores, withDiagonal: true, compute);
        return new(hessian, noise, ridge, compute) { RidgeInNoise = ridge / data.StandIn.Comparisons };
    }
}
