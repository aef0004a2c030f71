using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Trials;

/// <param name="Hits">How many of the true top K were found.</param>
/// <param name="MaxError">The ℓ∞ error, or NaN where the estimate is not on the scale of the scores. Likewise the ℓ2 error.</param>
internal readonly record struct TrialScore(bool Exists, int Hits, double MaxError, double EuclideanError);

/// <summary>Steps 4 to 6 for one replicate of one cell. Every estimator sees the same outcomes.</summary>
internal sealed class Trial(TrialGraph graph, OutcomeModel model, Compute compute)
{
    private readonly Comparisons?[] byView = new Comparisons?[(int)GraphView.Reweighted + 1];
    private Dictionary<IEstimator, Estimate>? estimates;
    private double[]? shares;

    public TrialGraph Graph => graph;

    public OutcomeModel Model => model;

    public Compute Compute => compute;

    /// <summary>Drawn when first asked for, since theory needs no outcomes.</summary>
    public double[] Shares => shares ??= model.DrawShares(graph.Full, graph.Replicate, graph.Counts);

    /// <summary>For trials of one graph.</summary>
    public static void DrawShares(Trial[] trials)
    {
        if (trials is [{ Graph: var common }, ..])
        {
            var drawn = OutcomeModel.DrawShares(Array.ConvertAll(trials, trial => trial.Model), common.Full, common.Replicate, common.Counts);
            for (var i = 0; i < trials.Length; i++)
            {
                trials[i].shares = drawn[i];
            }
        }
    }

    public Comparisons On(GraphView view) => byView[(int)view] ??= new(graph.View(view).Weighted, Shares) { StandIn = model.StandIn };

    public Estimate Fit(IEstimator estimator) => estimates?.GetValueOrDefault(estimator) ?? estimator.Fit(this);

    public void Remember(IEstimator estimator, Estimate estimate) => (estimates ??= [])[estimator] = estimate;

    [MethodImpl(Kernel.Hot)]
    public TrialScore Score(Estimate estimate)
    {
        double largest = 0, squares = 0;
        for (var item = 0; item < estimate.Scores.Length; item++)
        {
            var error = estimate.Scores[item] - model.Truth[item];
            largest = double.MaxNative(largest, Math.Abs(error));
            squares += error * error;
        }

        if (!double.IsFinite(squares) && (estimate.IsOnScoreScale || !Array.TrueForAll(estimate.Scores, double.IsFinite)))
        {
            throw new ArithmeticException("The estimator gave a score that is not a finite number.");
        }

        var hits = TopSelection.CountHits(estimate.Scores, model.K, model.TieBreaker(graph.Replicate), estimate.TieWidth);
        return estimate.IsOnScoreScale ? new(estimate.Exists, hits, largest, Math.Sqrt(squares)) : new(estimate.Exists, hits, double.NaN, double.NaN);
    }
}
