namespace TopK.Algorithms.Estimators;

/// <summary>The centred log of the stationary distribution of a walk that moves from an item to those that beat it.</summary>
internal sealed class RankCentrality(GraphView view) : IDataEstimator
{
    public GraphView View => view;

    /// <summary>The distribution is unique and positive just when the MLE exists, so the two share a fallback.</summary>
    public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute)
    {
        if (!data.IsStronglyConnected())
        {
            return MaximumLikelihood.Fallback(data, solver, compute);
        }

        var scores = Array.ConvertAll(new StationaryDistribution(data, compute).Solve(), PortableMath.Log);
        Vectors.Center(scores);
        return new(scores);
    }
}
