namespace TopK.Algorithms.Estimators;

/// <summary>What an iterative estimator solves for on some data: the walk's stationary distribution, or the least loss under a ridge.</summary>
internal readonly record struct FitPlan(bool IsWalk = false, double Ridge = 0, bool Exists = true)
{
    /// <summary>Still ranks the items where no MLE exists, since dropping such trials would bias the curve.</summary>
    public static FitPlan Fallback => new(Ridge: 0.01, Exists: false);

    public Estimate Run(Comparisons data, NewtonSolver solver, Compute compute) =>
        Conclude(IsWalk ? Flows.Stationary(Flows.Of(data), compute) : solver.Fit(data.Wins, Ridge, compute).Scores);

    public Estimate Conclude(double[] solution)
    {
        if (!IsWalk)
        {
            return new(solution, Exists, IsOnScoreScale: Exists);
        }

        var scores = Array.ConvertAll(solution, PortableMath.Log);
        Vectors.Center(scores);
        return new(scores);
    }
}

/// <summary>An estimator whose fits on one graph can run side by side.</summary>
internal interface IIterativeEstimator : IDataEstimator
{
    FitPlan Plan(Comparisons data);

    Estimate IDataEstimator.Fit(Comparisons data, NewtonSolver solver, Compute compute) => Plan(data).Run(data, solver, compute);
}
