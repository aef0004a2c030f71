namespace TopK.Algorithms.Estimators;

/// <summary>The (weighted) MLE: step 3 of the paper's Algorithm 1.</summary>
internal sealed class MaximumLikelihood(GraphView view) : IDataEstimator
{
    private const double FallbackRidge = 0.01;

    public GraphView View => view;

    public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute) =>
        data.IsStronglyConnected() ? new(solver.Fit(data.Wins, ridge: 0, compute).Scores) : Fallback(data, solver, compute);

    /// <summary>Still ranks the items where no MLE exists, since dropping such trials would bias the curve.</summary>
    public static Estimate Fallback(Comparisons data, NewtonSolver solver, Compute compute) =>
        new(solver.Fit(data.Wins, FallbackRidge, compute).Scores, Exists: false, IsOnScoreScale: false);
}
