using MathNet.Numerics.Distributions;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Algorithms.Samplers;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class RankIntervalTests(ITestOutputHelper output)
{
    /// <summary>Equal scores are the hard case: every item then has every rank, so that any lead which is called sure is wrong.</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(3, 0.97)]
    public void All_ranks_are_covered_at_once_and_more_narrowly_than_by_Bonferroni(double spread, double mostWidth)
    {
        const int Items = 20, Tournaments = 1000;
        var random = new Random(1);
        bool Covers(RankRange[] ranges) => ranges.Index().All(item =>
            spread == 0 ? item.Item == new RankRange(1, Items) : item.Item.Low <= item.Index + 1 && item.Index + 1 <= item.Item.High);
        double covered = 0, width = 0, byPairs = 0, byItems = 0, coveredByItems = 0;
        for (var tournament = 0; tournament < Tournaments; tournament++)
        {
            var (scores, covariance) = Play(Items, spread, random);
            var ranges = RankIntervals.Of(scores, covariance, Compute.Serial);
            var wider = RankIntervals.ByItems(scores, covariance.Variances(null, exactly: true));
            (covered, coveredByItems) = (covered + (Covers(ranges) ? 1 : 0), coveredByItems + (Covers(wider) ? 1 : 0));
            (width, byPairs, byItems) = (width + Width(ranges), byPairs + Width(Bonferroni(scores, covariance.Matrix())), byItems + Width(wider));
        }

        output.WriteLine($"Covered {covered / Tournaments:P1}. Mean width {width / Tournaments:F2}; by Bonferroni {byPairs / Tournaments:F2} over pairs, {byItems / Tournaments:F2} over items.");
        Assert.InRange(Math.Min(covered, coveredByItems) / Tournaments, 0.94, 1);
        Assert.InRange(width / byPairs, 0, mostWidth);
    }

    /// <summary>With independent errors of one size the critical value is Tukey's: 2.344 standard errors of a lead for three items.</summary>
    [Theory]
    [InlineData(2.25, 3)]
    [InlineData(2.45, 2)]
    public void The_first_step_is_Tukeys_range_test(double lead, int worstRank)
    {
        var ranges = new PairwiseLeads([lead, lead / 2, 0], [[0.5, 0, 0], [0, 0.5, 0], [0, 0, 0.5]]).Ranges(Compute.Serial);

        Assert.Equal([new(1, worstRank), new(1, 3), new(4 - worstRank, 3)], ranges);
    }

    [Fact]
    public void Large_tournaments_order_the_items_whose_intervals_do_not_meet() =>
        Assert.Equal([new(2, 3), new(1, 1), new(2, 3)], RankIntervals.ByItems([0, 9.5, 4.7], [1, 1, 1]));

    /// <summary>The figures of docs/ranking.md. Each tournament has 20 items, of which the top 3 is sought.</summary>
    [Theory]
    [InlineData("random", 3, 1000, 100, 95.5)]
    [InlineData("boundary", 3, 1000, 100, 94.2)]
    [InlineData("random", 0, 1000, 96, 95)]
    [InlineData("boundary", 0, 1000, 97.4, 86)]
    [InlineData("boundary", 0, 10_000, 86.2, 82.7)]
    public void Intervals_after_a_sampler_cover_as_the_manual_says(string sampler, double spread, int budget, double ofRanks, double ofScores)
    {
        var graphs = new GraphModel(StreamKey.Of(1), 20, 0, "none", new());
        var model = new OutcomeModel(graphs, new(1, null, 3, "linear:kappa=" + Decimals.Round(Math.Exp(spread), 6).Text()) { Sampler = sampler, Budget = budget });
        var (ranks, scores) = (0.0, 0.0);
        for (var replicate = 0; replicate < 500; replicate++)
        {
            var trial = new Trial(new(graphs, replicate, Compute.Serial), model, Compute.Serial);
            var (view, data) = (trial.Observed.View(GraphView.Full), trial.Observe(trial.Observed.View(GraphView.Full)));
            var fit = view.Solver.Fit(data.Wins, Doubts.Ridge, Compute.Serial).Scores;
            var covariance = new Covariance(view.Solver.Likelihood.Hessian, Doubts.Ridge, Compute.Serial);
            var ranges = RankIntervals.Of(fit, covariance, Compute.Serial);
            ranks += ranges.Index().All(own => spread == 0 ? own.Item == new RankRange(1, 20) : own.Item.Low <= own.Index + 1 && own.Index < own.Item.High) ? 1 : 0;
            scores += covariance.Variances(null, exactly: true).Index().Count(own => Math.Abs(fit[own.Index] - trial.Truth.Centred[own.Index]) <= 1.96 * Math.Sqrt(own.Item)) / 20.0;
        }

        Assert.Equal(ofRanks, 100 * ranks / 500, 0.5);
        Assert.Equal(ofScores, 100 * scores / 500, 0.5);
    }

    private static double Width(RankRange[] ranges) => ranges.Average(range => range.High - range.Low);

    private static RankRange[] Bonferroni(double[] scores, double[][] covariance)
    {
        var items = Enumerable.Range(0, scores.Length).ToList();
        var critical = -Normal.InvCDF(0, 1, 0.05 / scores.Length / (scores.Length - 1));
        bool Leads(int a, int b) => a != b && scores[a] - scores[b] > critical * Math.Sqrt(covariance[a][a] + covariance[b][b] - 2 * covariance[a][b]);
        return [.. items.Select(item => new RankRange(1 + items.Count(other => Leads(other, item)), scores.Length - items.Count(other => Leads(item, other))))];
    }

    /// <summary>Item 0 is the best. Each pair plays 1 to 40 games.</summary>
    private static (double[] Scores, Covariance Covariance) Play(int items, double spread, Random random)
    {
        var pairs = (from a in Enumerable.Range(0, items) from b in Enumerable.Range(0, a) select (A: a, B: b, Games: random.Next(1, 41))).ToList();
        double Share((int A, int B, int Games) pair) =>
            Enumerable.Range(0, pair.Games).Average(_ => random.NextDouble() < 1 / (1 + Math.Exp(spread * (pair.A - pair.B) / (items - 1))) ? 1 : 0);
        var weighted = new WeightedGraph(new(items, pairs.Select(pair => (pair.A, pair.B))), [.. pairs.Select(pair => (double)pair.Games)]);
        var solver = new NewtonSolver(weighted);
        var scores = solver.Fit(new Comparisons(weighted, pairs.Select(Share).ToArray()).Wins, 0, Compute.Serial).Scores;
        return (scores, new(solver.Likelihood.Hessian, 0, Compute.Serial));
    }
}
