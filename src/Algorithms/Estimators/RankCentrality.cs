namespace TopK.Algorithms.Estimators;

/// <summary>The centred log of the stationary distribution of a walk that moves from an item to those that beat it.</summary>
internal sealed class RankCentrality(GraphView view) : IIterativeEstimator
{
    public GraphView View => view;

    /// <summary>The distribution is unique and positive just when the MLE exists.</summary>
    public FitPlan Plan(IComparisons data) => data.OrStandIn(new(IsWalk: true));
}
