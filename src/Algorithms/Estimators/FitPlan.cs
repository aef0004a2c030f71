using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Estimators;

/// <summary>What an iterative estimator solves for on some data: the walk's stationary distribution, or the least loss under a ridge.</summary>
internal readonly record struct FitPlan(bool IsWalk = false, double Ridge = 0, bool Exists = true)
{
    private const double StandInRidge = 0.01;

    /// <summary>With one, only the scores' top K is to be used, and only if the proof stands.</summary>
    public TopProof? Proof { get; init; }

    /// <summary>The least loss has mean zero in each group of items that met. Under a tiny ridge, the solver stops before it shows that.</summary>
    private bool CentresGroups { get; init; }

    /// <summary>
    /// Still ranks the items where no MLE exists, since dropping such trials would bias the curve.
    /// The loss is a mean over an edge's comparisons, so the ridge must fall with their number, or its bias never would.
    /// </summary>
    public static FitPlan StandIn(int revision, int comparisons) => revision == Revisions.First
        ? new(Ridge: StandInRidge, Exists: false)
        : new(Ridge: StandInRidge / comparisons, Exists: false) { CentresGroups = true };

    public Estimate Run(Comparisons data, NewtonSolver solver, Compute compute) =>
        Conclude(data, IsWalk ? Flows.Stationary(Flows.Of(data), compute, Proof) : solver.Fit(data.Wins, Ridge, compute, Proof).Scores);

    public Estimate Conclude(Comparisons data, double[] solution)
    {
        if (CentresGroups && !data.Weighted.IsConnected)
        {
            Components.Find(data.Adjacency, new PositiveWeight(data.Weighted.Laplacian.SlotWeights)).CenterEach(solution);
        }

        if (!IsWalk)
        {
            return new(solution, Exists, IsOnScoreScale: Exists) { Ridge = Exists ? Ridge : null };
        }

        var scores = new double[solution.Length];
        PortableMath.Log(solution, scores);
        Vectors.Center(scores);
        return new(scores);
    }
}

/// <summary>An estimator whose fits on one graph can run side by side.</summary>
internal interface IIterativeEstimator : IDataEstimator
{
    FitPlan Plan(Comparisons data);

    Estimate IDataEstimator.Fit(Comparisons data, NewtonSolver solver, Compute compute) => Plan(data).Run(data, solver, compute);

    Estimate IEstimator.Fit(Trial trial, PreparedView weighted) => trial.Lanes.Fit(trial, this, weighted);
}
