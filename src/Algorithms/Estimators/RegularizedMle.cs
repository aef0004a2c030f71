namespace TopK.Algorithms.Estimators;

/// <summary>The MLE with λ·‖θ‖²/2 added to the loss. It exists for all data.</summary>
internal sealed class RegularizedMle(double lambda) : IDataEstimator
{
    public GraphView View => GraphView.Full;

    public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute) => new(solver.Fit(data.Wins, lambda, compute).Scores);
}
