using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Trials;

/// <summary>
/// A faster way to the estimates of <see cref="Trial.Run"/>, to the bit: fits on one graph share each pass over its edges, in vector lanes.
/// </summary>
internal static class SideBySide
{
    // Their outcomes are all held at once.
    private const int MostTrials = 64, MostOutcomes = 1 << 20;

    /// <summary>How many trials to prepare at a time.</summary>
    public static int GroupSize(TrialGraph graph) => Math.Clamp(MostOutcomes / (graph.Full.EdgeCount + 8 * graph.Full.VertexCount), 1, MostTrials);

    /// <summary>The results of those fits that suit the lanes. The others are left to <see cref="Trial.Run"/>.</summary>
    public static Dictionary<(Trial Trial, IEstimator Estimator), Estimate> Estimates(List<(Trial Trial, IEstimator Estimator)> fits)
    {
        Trial.DrawShares(fits.Where(fit => fit.Estimator is not GaussianLimit).Select(fit => fit.Trial).Distinct());
        var planned =
            from fit in fits
            let estimator = fit.Estimator as IIterativeEstimator
            where estimator is not null
            let view = fit.Trial.Graph.View(estimator.View)
            let data = fit.Trial.Observe(view)
            where data.Adjacency.SlotCount <= LaneMatrix.MostSlots
            select new PlannedFit(fit.Trial, estimator, view, data, estimator.Plan(data));
        var estimates = new Dictionary<(Trial, IEstimator), Estimate>(fits.Count);
        foreach (var alike in planned.GroupBy(fit => (fit.View, fit.Plan.IsWalk)))
        {
            foreach (var group in alike.Chunk(LaneMatrix.Lanes).Where(group => group.Length > 1))
            {
                foreach (var (fit, solution) in group.Zip(Solve(group) ?? []))
                {
                    estimates[(fit.Trial, fit.Estimator)] = fit.Plan.Conclude(fit.Data, solution);
                }
            }
        }

        return estimates;
    }

    private static double[][]? Solve(PlannedFit[] fits)
    {
        try
        {
            var cancellation = fits[0].Trial.Compute.Cancellation;
            return fits[0].View.LaneSolver.Solve(Array.ConvertAll(fits, fit => fit.Data), Array.ConvertAll(fits, fit => fit.Plan), cancellation);
        }
        catch (ArithmeticException)
        {
            // One of them does not converge. Running each alone tells which.
            return null;
        }
    }

    private sealed record PlannedFit(Trial Trial, IEstimator Estimator, PreparedView View, Comparisons Data, FitPlan Plan);
}
