using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class SideBySideTests
{
    private static readonly string[] Estimators = ["mle-er", "mle", "weighted-mle", "rank-centrality", "weighted-rank-centrality", "regularized-mle"];

    /// <summary>The cells differ in how many steps they take, and in whether an MLE exists.</summary>
    [Fact]
    public void Fits_in_lanes_have_the_bits_of_fits_alone()
    {
        var estimators = Array.ConvertAll(Estimators, name => Catalog.Estimators.Create(name));
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var model = new GraphModel(StreamKey.Of(seed), random.Next(6, 70), 0.3m, seed % 2 == 0 ? "none" : "two-cliques", new());
            var graph = new TrialGraph(model, 0, Compute.Serial);
            var cells = Enumerable.Range(0, 1 + seed % 7)
                .Select(_ => new OutcomeModel(model, new(random.GetItems([1, 3, 64, 65, 9000], 1)[0], random.Next(30) / 10m, 2, "linear:kappa=100"))).ToList();
            var fits = cells.Select(cell => new Trial(graph, cell, Compute.Serial)).SelectMany(_ => estimators, (trial, estimator) => (Trial: trial, Estimator: estimator)).ToList();

            var estimates = SideBySide.Estimates(fits, isTopEnough: false);

            Assert.All(estimates, fit => Assert.Equal(new Trial(graph, fit.Key.Trial.Model, Compute.Serial).Run(fit.Key.Estimator).Estimate.Scores, fit.Value.Scores));
            Assert.InRange(estimates.Count, fits.Count / 2, fits.Count);
        }
    }

    [Fact]
    public void Estimators_share_a_fit_only_where_data_weights_and_problem_are_equal()
    {
        var model = new GraphModel(StreamKey.Of(1), 60, 0.5m, "none", new());
        var trial = new Trial(new(model, 0, Compute.Serial), new(model, new(20, 0.3m, 2, "two-level")), Compute.Serial);

        var estimates = SideBySide.Estimates([.. Estimators.Select(name => (trial, Catalog.Estimators.Create(name)))], isTopEnough: false);

        Assert.Equal([1, 2, 3], estimates.Values.CountBy(estimate => estimate.Scores).Select(fit => fit.Value).Order());
    }
}
