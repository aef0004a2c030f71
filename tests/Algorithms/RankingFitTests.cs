using MathNet.Numerics.Statistics;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Sets;

namespace TopK.Tests.Algorithms;

public class RankingFitTests
{
    [Fact]
    public void Mixed_sizes_places_and_weights_give_the_dense_answers()
    {
        var random = new Random(1);
        for (var design = 0; design < 30; design++)
        {
            var data = Random(n: random.Next(9, 20), rows: random.Next(100, 200), random);

            Dense.AssertClose(DenseRankings.Mle(data), Fit("mle", data).Scores, 1e-8);
            Dense.AssertClose(DenseRankings.Mle(data, ridge: 3), Fit("regularized-mle:lambda=3", data).Scores, 1e-8);
            Dense.AssertClose(DenseRankings.LuceSpectral(data), Fit("rank-centrality", data).Scores, 1e-8);
        }
    }

    [Theory]
    [InlineData("mle")]
    [InlineData("broken-mle")]
    [InlineData("regularized-mle")]
    [InlineData("rank-centrality")]
    [InlineData("borda")]
    public void Sets_of_two_give_the_pairwise_estimates_with_or_without_an_MLE(string estimator)
    {
        var (random, lacking) = (new Random(2), 0);
        for (var design = 0; design < 40; design++)
        {
            var pairs = (from a in Enumerable.Range(0, 14) from b in Enumerable.Range(0, a) where random.NextDouble() < 0.3 select (a, b)).ToList();
            double[] wins = [.. pairs.Select(_ => random.Next(4))];
            var rows = pairs.Zip(wins).SelectMany(pair => new[] { ((int[])[pair.First.a, pair.First.b], 1, pair.Second), ([pair.First.b, pair.First.a], 1, 3 - pair.Second) });
            var data = new Comparisons(new(new Graph(14, pairs), [.. pairs.Select(_ => 3.0)]), Array.ConvertAll(wins, won => won / 3));

            var expected = ((IDataEstimator)Catalog.Estimators.Create(estimator)).Fit(data, new(data.Weighted), Compute.Serial);
            var actual = Fit(estimator, DenseRankings.Of(14, rows.Where(row => row.Item3 > 0)));

            Assert.Equal(expected.Exists, actual.Exists);
            Dense.AssertClose(expected.Scores, actual.Scores, 1e-8);
            lacking += data.IsStronglyConnected() ? 0 : 1;
        }

        Assert.InRange(lacking, 5, 35);
    }

    [Theory]
    [InlineData(40, 20)]
    [InlineData(400, 50)]
    public void The_fit_converges_along_a_chain_of_clear_wins(int n, double odds)
    {
        var data = DenseRankings.Of(n, Enumerable.Range(0, n - 2).SelectMany(i => new[] { ((int[])[i, i + 1, i + 2], 2, odds), ([i + 2, i + 1, i], 1, 1.0) }));

        var scores = Fit("mle", data).Scores;

        Assert.InRange(DenseRankings.Derivatives(data, scores).Gradient.AbsoluteMaximum(), 0, 1e-9);
        Assert.InRange(scores[0] - scores[^1], 1.5 * n, 5 * n);
    }

    [Fact]
    public void Two_crowds_with_one_bridge_are_placed_right()
    {
        var random = new Random(3);
        var crowds = Enumerable.Range(0, 400).Select(row => (Set(12, 4, random).Select(item => item + row % 2 * 12).ToArray(), 3, 1e4));
        var data = DenseRankings.Of(24, [.. crowds, ([0, 12, 13], 2, 30), ([12, 1, 0], 1, 1)]);

        Dense.AssertClose(DenseRankings.Mle(data), Fit("mle", data).Scores, 1e-6);
        Dense.AssertClose(DenseRankings.LuceSpectral(data), Fit("rank-centrality", data).Scores, 1e-5);
    }

    [Theory]
    [InlineData("mle")]
    [InlineData("rank-centrality")]
    [InlineData("broken-mle")]
    public void With_no_MLE_a_group_keeps_the_scores_that_it_has_alone(string estimator)
    {
        var alone = Random(n: 10, rows: 80, new(4));
        var withTwoMore = DenseRankings.Of(12, alone.Rows().Select(row => ((int[])[10, .. row.Items, 11], row.Places + 1, alone.Counts[row.Index])));

        var (expected, actual) = (Fit(estimator, alone), Fit(estimator, withTwoMore));

        Assert.Equal((true, false), (expected.Exists, actual.Exists));
        Dense.AssertClose(expected.Scores, [.. actual.Scores[..10].Select(score => score - actual.Scores[..10].Average())], 1e-9);
        Assert.Equal((actual.Scores.Max(), actual.Scores.Min()), (actual.Scores[10], actual.Scores[11]));
    }

    [Fact]
    public void An_MLE_exists_just_when_the_implied_pairs_have_one()
    {
        var random = new Random(5);
        var verdicts = Enumerable.Range(0, 400).Select(_ => Random(n: 9, rows: random.Next(2, 16), random))
            .Select(data => (Own: data.IsStronglyConnected(), OfPairs: BrokenPairs.Of(data, Cancellation).AsComparisons(data.StandIn).IsStronglyConnected())).ToList();

        Assert.All(verdicts, verdict => Assert.Equal(verdict.OfPairs, verdict.Own));
        Assert.InRange(verdicts.Count(verdict => verdict.Own), 50, 350);
    }

    [Fact]
    public void Borda_counts_the_unranked_rest_as_tied() =>
        Assert.Equal([0.75, 0.25, 0.5, 0.5], Fit("borda", DenseRankings.Of(4, ([0, 1, 2], 1, 2), ([2, 1, 0], 1, 1))).Scores);

    [Fact]
    public void Exact_and_sampled_variances_are_the_dense_sandwich()
    {
        var random = new Random(6);
        var plain = Random(n: 40, rows: 500, random);
        var data = plain.Weighted(plain.Counts.Select(count => count * random.NextDouble()).ToArray());
        var scores = Fit("mle", data).Scores;
        var inverse = DenseRankings.Derivatives(data, scores).Hessian.PseudoInverse();
        var expected = (inverse * DenseRankings.Derivatives(data, scores, row => Math.Pow(data.Weights[row], 2) / data.Counts[row]).Hessian * inverse).Diagonal();

        var covariance = Estimator("mle").CovarianceAt(data, scores, ridge: 0, Compute.Serial);

        Dense.AssertClose([.. expected], covariance.Variances(reference: null, exactly: true), 1e-9);
        Assert.All(covariance.Variances(reference: null, exactly: false).Zip(expected), pair => Assert.Equal(1, pair.First / pair.Second, 0.25));
    }

    [Theory]
    [InlineData("mle", 5)]
    [InlineData("broken-mle", 5)]
    [InlineData("broken-mle", 2)]
    public void Standard_errors_are_the_spread_of_repeated_fits(string estimator, int places)
    {
        var random = new Random(7);
        double[] truth = [.. Enumerable.Range(0, 8).Select(item => 0.2 * item)];
        var sets = Enumerable.Range(0, 150).Select(_ => Set(8, 6, random)).ToList();
        var samples = Enumerable.Range(0, 1000).Select(_ => DenseRankings.Of(8, sets.Select(set => (DenseRankings.Drawn(set, truth, random), places, 1.0)))).ToList();
        var fits = samples.ConvertAll(data => Fit(estimator, data).Scores);

        var variances = Estimator(estimator).CovarianceAt(samples[0], truth, ridge: 0, Compute.Serial).Variances(reference: null, exactly: true);

        Assert.Equal(1, variances.Index().Average(own => Math.Sqrt(own.Item) / fits.Select(fit => fit[own.Index]).StandardDeviation()), 0.04);
    }

    private static IRankingEstimator Estimator(string spec) => (IRankingEstimator)Catalog.Estimators.Create(spec);

    private static Estimate Fit(string spec, Rankings data) => Estimator(spec).Fit(data, Compute.Serial);

    private static int[] Set(int n, int size, Random random) => [.. Enumerable.Range(0, n).OrderBy(_ => random.Next()).Take(size)];

    private static Rankings Random(int n, int rows, Random random)
    {
        double[] truth = [.. Enumerable.Range(0, n).Select(_ => 1.5 * random.NextDouble())];
        var sets = Enumerable.Range(0, rows).Select(_ => Set(n, random.Next(2, 8), random));
        return DenseRankings.Of(n, sets.Select(set => (DenseRankings.Drawn(set, truth, random), random.Next(1, set.Length), (double)random.Next(1, 4))));
    }
}
