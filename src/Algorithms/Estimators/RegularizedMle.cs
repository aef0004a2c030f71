namespace TopK.Algorithms.Estimators;

/// <summary>The MLE with λ·‖θ‖²/2 added to the loss. It exists for all data.</summary>
internal sealed class RegularizedMle(double lambda) : IIterativeEstimator
{
    public GraphView View => GraphView.Full;

    public FitPlan Plan(IComparisons data) => new(Ridge: lambda);
}
