using TopK.Algorithms.Estimators;
using TopK.Algorithms.Metrics;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class TrialTests
{
    [Fact]
    public void Where_the_cap_binds_a_whole_trial_matches_dense_fits_with_its_own_weights()
    {
        var model = new GraphModel(StreamKey.Of(1), 200, 0.05m, "two-cliques", new());
        var graph = new TrialGraph(model, replicate: 3, Compute.Serial);
        var trial = new Trial(graph, new(model, new(10, 0.6m, 10, "two-level")), Compute.Serial);
        var truth = Enumerable.Range(0, 200).Select(item => (item < 10 ? 0.6 : 0) - 0.03).ToList();

        ReweighterTests.AssertFeasible(graph.View(GraphView.Reweighted).Weighted, 20);
        Assert.InRange(graph.View(GraphView.Reweighted).Weighted.Weights.ToArray().Average(), 0.28, 0.36);
        foreach (var (name, weighted) in new[] { ("mle-er", new(graph.Original)), ("mle", new(graph.Full)), ("weighted-mle", graph.View(GraphView.Reweighted).Weighted) })
        {
            var expected = Dense.Mle(weighted, [.. trial.Shares]);
            var result = trial.Run(Catalog.Estimators.Create(name));

            Dense.AssertClose(expected, result.Estimate.Scores, 1e-9);
            Assert.Equal(Enumerable.Range(0, 200).OrderByDescending(item => expected[item]).Take(10).Count(item => item < 10), result.Hits);
            Assert.Equal(expected.Zip(truth, (a, b) => Math.Abs(a - b)).Max(), Errors.Largest(result), 1e-9);
            Assert.Equal(Math.Sqrt(expected.Zip(truth, (a, b) => (a - b) * (a - b)).Sum()), Errors.Euclidean(result), 1e-9);
        }
    }

    [Fact]
    public void Ties_are_broken_at_random_even_when_rounding_favours_the_true_top()
    {
        double[] scores = [2, 1 + 3e-12, 1 + 2e-12, 1, 1, 1 - 1e-12, 0];
        Assert.Equal(1 + 2 * 2 / 5.0, Enumerable.Range(0, 20_000).Average(seed => TopSelection.CountHits(scores, 3, Stream(seed))), 0.02);
    }

    [Fact]
    public void The_figure_2_curve_matches_the_independent_one()
    {
        var rows = Row.Parse(InlineStudy.Of("""
            trials: 500
            grid: {n: 200, p: 0.25, L: 10, k: 10, adversary: two-cliques, delta: {from: 0.02, to: 0.62, step: 0.04}}
            """).SummaryCsv);

        Assert.Equal(Reference("curve.csv").Count, rows.Count);
        foreach (var known in Reference("curve.csv"))
        {
            var row = rows.Single(row => row["delta"] == known["delta"] && row["estimator"] == known["estimator"]);
            Assert.Equal(500, row.Whole("trials"));
            Assert.All(["accuracy", "exact", "linf"], column =>
                Assert.Equal(known.Number(column), row.Number(column), 4 * double.Hypot(known.Number($"{column}_se"), row.Number($"{column}_se")) + 0.002));
        }
    }

    /// <summary>With one comparison a pair, the complete graph is full of ties and the sparse one seldom has an MLE.</summary>
    [Fact]
    public void With_no_gap_accuracy_averages_k_over_n()
    {
        var rows = InlineStudy.Of("""
            trials: 1500
            grid: {n: 12, p: [0.2, 1], L: [1, 10], k: 3, delta: 0, adversary: [none, two-cliques]}
            """).Summary.Rows;

        Assert.All(rows, row => Assert.Equal(0.25, row.Accuracy.Value, 4 * row.Accuracy.StandardError));
        Assert.All(rows, row => Assert.Equal((1500, 1500 - row.NoMle), (row.Trials, row.Of("linf").Count)));
        Assert.Contains(rows, row => row.NoMle > 1000);
    }

    [Fact]
    public void A_result_does_not_depend_on_the_grid_around_it()
    {
        var alone = InlineStudy.Of("{trials: 5, estimators: weighted-mle, grid: {n: 30, p: 0.20, L: 5, k: 3, delta: 0.5, adversary: two-cliques}}").TrialsCsv;
        var among = InlineStudy.Of("{trials: 9, grid: {n: [40, 30], p: [0.3, 0.2], L: [5, 2], k: 3, delta: [1, 0.5], adversary: [two-cliques, none]}}").TrialsCsv;

        Assert.Subset(among.Split('\n').ToHashSet(), alone.Split('\n').ToHashSet());
    }

    [Theory]
    [InlineData("shared", 1)]
    [InlineData("independent", 4)]
    public void Cells_share_a_replicates_graph_unless_told_otherwise(string graphs, int distinct)
    {
        var trials = InlineStudy.Of($"{{trials: 1, graphs: {graphs}, estimators: mle, grid: {{n: 60, p: 0.3, L: [1, 2], k: 3, delta: [1, 2]}}}}").Stored.Trials();
        Assert.Equal(distinct, trials.Select(trial => trial.Gap).Distinct().Count());
    }
}
