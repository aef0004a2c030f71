namespace TopK.Algorithms.Estimators;

/// <summary>The (weighted) MLE: step 3 of the paper's Algorithm 1.</summary>
internal sealed class MaximumLikelihood(GraphView view) : IIterativeEstimator
{
    public GraphView View => view;

    public FitPlan Plan(IComparisons data) => data.OrStandIn(new(Ridge: 0));
}
