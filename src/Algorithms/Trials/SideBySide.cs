using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Trials;

/// <summary>
/// Does ahead of time, in vector lanes, what several trials on one graph would each do alone. No bit changes, and whatever
/// is left undone here, or fails, is done by its trial when it is asked for.
/// </summary>
internal static class SideBySide
{
    // Their outcomes are all held at once.
    private const int MostTrials = 64, MostOutcomes = 1 << 20;

    /// <summary>How many trials to prepare at a time.</summary>
    public static int GroupSize(TrialGraph graph) => Math.Clamp(MostOutcomes / (graph.Full.EdgeCount + 8 * graph.Full.VertexCount), 1, MostTrials);

    public static void Prepare(List<(Trial Trial, IEstimator Estimator)> fits)
    {
        Trial.DrawShares([.. fits.Where(fit => fit.Estimator is not GaussianLimit).Select(fit => fit.Trial).Distinct()]);
        var planned =
            from fit in fits
            let estimator = fit.Estimator as IIterativeEstimator
            where estimator is not null && fit.Trial.On(estimator.View).Adjacency.SlotCount <= LaneMatrix.MostSlots
            select new PlannedFit(fit.Trial, estimator, fit.Trial.On(estimator.View), estimator.Plan(fit.Trial.On(estimator.View)));
        foreach (var alike in planned.GroupBy(fit => (fit.Data.Weighted, fit.Plan.IsWalk)))
        {
            foreach (var group in alike.Chunk(LaneMatrix.Lanes).Where(group => group.Length > 1))
            {
                Solve(group);
            }
        }
    }

    private static void Solve(PlannedFit[] fits)
    {
        var (first, estimator, _, _) = fits[0];
        var solutions = first.Graph.View(estimator.View).LaneSolver.Solve(
            Array.ConvertAll(fits, fit => fit.Data), Array.ConvertAll(fits, fit => fit.Plan), first.Compute.Cancellation);
        for (var lane = 0; lane < solutions?.Length; lane++)
        {
            fits[lane].Trial.Remember(fits[lane].Estimator, fits[lane].Plan.Conclude(fits[lane].Data, solutions[lane]));
        }
    }

    private sealed record PlannedFit(Trial Trial, IEstimator Estimator, Comparisons Data, FitPlan Plan);
}
