namespace TopK.Algorithms.Estimators;

/// <summary>How the items are ranked where no MLE exists. Dropping such trials would bias the curve.</summary>
/// <param name="Comparisons">L.</param>
internal readonly record struct StandIn(int Revision, int Comparisons)
{
    private const double RidgeOfOneComparison = 0.01;

    /// <summary>The loss is a mean over an edge's comparisons, so the ridge must fall with their number, or its bias never would.</summary>
    public double Ridge => RidgeOfOneComparison / Comparisons;

    /// <param name="usual">What the estimator solves for where the MLE does exist.</param>
    public FitPlan For(FitPlan usual) => Revision switch
    {
        Revisions.First => new(Ridge: RidgeOfOneComparison, Exists: false),
        Revisions.Second => new(Ridge: Ridge, Exists: false) { CentresComponents = true },
        _ => usual with { Exists = false, RidgeOnGroups = Ridge },
    };
}
