using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Trials;

/// <summary>
/// A faster way to the estimates of <see cref="Trial.Run"/>, to the bit: fits on one graph share each pass over its edges, in vector lanes,
/// and equal ones are made once. Where only the top K counts, a fit stops when that is proved.
/// </summary>
internal static class SideBySide
{
    // Their outcomes are all held at once.
    private const int MostTrials = 64, MostOutcomes = 1 << 20;

    /// <summary>How many trials to prepare at a time.</summary>
    public static int GroupSize(TrialGraph graph) => Math.Clamp(MostOutcomes / (graph.Full.EdgeCount + 8 * graph.Full.VertexCount), 1, MostTrials);

    /// <summary>The estimates of the iterative fits. One that is missing is left to <see cref="Trial.Run"/>.</summary>
    /// <param name="isTopEnough">Whether the scores need only have the right top K.</param>
    public static Dictionary<(Trial Trial, IEstimator Estimator), Estimate> Estimates(List<(Trial Trial, IEstimator Estimator)> fits, bool isTopEnough)
    {
        Trial.DrawShares(fits.Where(fit => fit.Estimator is not GaussianLimit).Select(fit => fit.Trial).Distinct());
        var estimates = new Dictionary<(Trial, IEstimator), Estimate>(fits.Count);
        foreach (var alike in DistinctFits(fits, isTopEnough).GroupBy(fit => (fit.Data.Weighted, fit.Plan.IsWalk)))
        {
            var lanes = alike.Key.Weighted.Graph.Adjacency.SlotCount <= LaneMatrix.MostSlots ? LaneMatrix.Lanes : 1;
            foreach (var group in alike.Chunk(lanes))
            {
                foreach (var (fit, estimate) in group.Zip(Solve(group)).Where(solved => solved.First.Plan.Proof?.Stands != false))
                {
                    fit.Estimators.ForEach(estimator => estimates[(fit.Trial, estimator)] = estimate);
                }
            }
        }

        return estimates;
    }

    /// <summary>Estimators that solve the same problem on the same data and weights share a fit.</summary>
    private static Dictionary<(Comparisons, FitPlan), PlannedFit>.ValueCollection DistinctFits(List<(Trial, IEstimator)> fits, bool isTopEnough)
    {
        var distinct = new Dictionary<(Comparisons, FitPlan), PlannedFit>();
        foreach (var (trial, estimator) in fits)
        {
            if (estimator is not IIterativeEstimator iterative)
            {
                continue;
            }

            var view = trial.Graph.View(estimator.View);
            var data = trial.Observe(view);
            var plan = iterative.Plan(data);
            if (!distinct.TryGetValue((data, plan), out var fit))
            {
                var proof = isTopEnough && view.Tree is { } tree ? new TopProof(view.Weighted, tree, trial.Model.K) : null;
                distinct[(data, plan)] = fit = new(trial, view, data, plan with { Proof = proof }, []);
            }

            fit.Estimators.Add(estimator);
        }

        return distinct.Values;
    }

    private static Estimate[] Solve(PlannedFit[] fits)
    {
        var (view, compute) = (fits[0].View, fits[0].Trial.Compute);
        try
        {
            if (fits is [var lone])
            {
                return [lone.Plan.Run(lone.Data, view.Solver, compute)];
            }

            var solutions = view.LaneSolver.Solve(Array.ConvertAll(fits, fit => fit.Data), Array.ConvertAll(fits, fit => fit.Plan), compute.Cancellation);
            return [.. fits.Zip(solutions ?? [], (fit, solution) => fit.Plan.Conclude(fit.Data, solution))];
        }
        catch (ArithmeticException)
        {
            // One of them does not converge. Running each alone tells which.
            return [];
        }
    }

    private sealed record PlannedFit(Trial Trial, PreparedView View, Comparisons Data, FitPlan Plan, List<IEstimator> Estimators);
}
