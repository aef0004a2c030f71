using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Cli.Terminal;
using TopK.Tests.Data;

namespace TopK.Tests.Algorithms;

public class RankerTests
{
    /// <summary>Stigler's (1994) citations among four journals, as BradleyTerry2 fits them.</summary>
    [Fact]
    public void Journal_citations_match_with_their_standard_errors()
    {
        var ranked = Rank("a,b,wins_a,wins_b\nBio,Comm,730,33\nBio,JASA,498,320\nBio,JRSS,221,284\nComm,JASA,68,813\nComm,JRSS,17,276\nJASA,JRSS,142,325", new(Reference: "Bio")).Ranked;

        Assert.Equal(["JRSS", "Bio", "JASA", "Comm"], ranked.Select(item => item.Name));
        Dense.AssertClose([0.2689541, 0, -0.4795698, -2.9490725], [.. ranked.Select(item => item.Score)], 1e-6);
        Dense.AssertClose([0.0708300, 0, 0.0605887, 0.1025453], [.. ranked.Select(item => item.Error)], 1e-6);
    }

    [Theory]
    [InlineData(7, 3, 0.6901, false)]
    [InlineData(70, 30, 0.2182, true)]
    public void Two_items_have_the_log_odds_for_their_lead(int wins, int losses, double error, bool isSeparated)
    {
        var separation = Rank($"a,b,wins_a,wins_b\nx,y,{wins},{losses}", new(Top: 1)).Separation;
        Dense.AssertClose([0.8473, error], [separation.Lead, separation.Error], 5e-5);
        Assert.Equal(isSeparated, separation.IsClear);
    }

    [Fact]
    public void Row_order_swapping_sides_and_renaming_change_no_score()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var rows = Games(random, items: random.Next(3, 15), games: 150);
            int[] alias = [.. Enumerable.Range(0, 15).OrderBy(_ => random.Next())];
            var scrambled = rows.OrderBy(_ => random.Next()).Select(row => random.Next(2) == 0 ? row : (A: row.B, B: row.A, Share: 1 - row.Share)).ToList();

            var (plain, renamed) = (Rank(Text(rows)).Ranked, Rank(Text(scrambled.Select(row => (alias[row.A], alias[row.B], row.Share)))).Ranked);

            Assert.Equal(plain, Rank(Text(scrambled)).Ranked);
            Dense.AssertClose(
                [.. plain.Select(item => item.Score)],
                [.. plain.Select(item => renamed.Single(other => other.Name == $"{alias[int.Parse(item.Name, CultureInfo.InvariantCulture)]}").Score)],
                1e-9);
        }
    }

    [Fact]
    public void Items_without_an_MLE_are_listed_with_the_reason_unless_a_prior_is_asked_for()
    {
        const string Text = "winner,loser\na,b\nb,c\nc,a\nlucky,a\nb,hapless\nx,y\ny,x";

        var (plain, prior) = (Rank(Text), Rank(Text, new(Lambda: 0.25)));

        Assert.Equal([(1, "a"), (1, "b"), (1, "c")], plain.Ranked.Select(item => (item.Rank, item.Name)));
        Assert.Equal([new("hapless", "never won"), new("lucky", "never lost"), new("x", "not connected"), new UnrankedItem("y", "not connected")], plain.Unranked);
        Assert.Equal((7, "mle, regularised with λ = 0.25"), (prior.Ranked.Count, prior.Label()));
        Assert.Throws<NoCycleException>(() => Rank("winner,loser\na,b\nb,c"));
    }

    [Theory]
    [InlineData("weighted-mle", 0)]
    [InlineData("weighted-mle", 0.25)]
    [InlineData("mle", 0.25)]
    public void Scores_and_errors_match_the_dense_sandwich(string estimator, double ridge)
    {
        var file = Reading.Comparisons(Text([.. Games(new(1), items: 14, games: 300), .. Games(new(2), items: 4, games: 600)]));
        var (graph, counts) = (file.Graph, file.Counts);

        var standings = new Ranker(new PairContest(new(file.Graph, file.Counts, file.Shares)), file.Names, new(estimator, Lambda: ridge)).Rank(Compute.Serial);

        var weighted = standings.Reweighted?.Result.Weighted ?? new(graph, counts);
        var theta = Dense.Mle(weighted, file.Shares, ridge);
        var spread = Enumerable.Range(0, graph.EdgeCount).Select(edge => 0.25 / Math.Pow(Math.Cosh((theta[graph.Edge(edge).A] - theta[graph.Edge(edge).B]) / 2), 2)).ToList();
        Matrix<double> Matrix(Func<int, double> factor) => Dense.Laplacian(graph, [.. spread.Select((value, edge) => value * factor(edge))]) + ridge * (Matrix<double>.Build.DenseIdentity(14) - 1.0 / 14);
        var bread = (Matrix(edge => weighted.Weights[edge]) + 1.0 / 14).Inverse();
        var covariance = bread * Matrix(edge => Math.Pow(weighted.Weights[edge], 2) / counts[edge]) * bread;
        var byName = standings.Ranked.OrderBy(item => item.Name, StringComparer.Ordinal).ToList();
        Dense.AssertClose([.. theta, .. covariance.Diagonal().PointwiseSqrt()], [.. byName.Select(item => item.Score), .. byName.Select(item => item.Error)], 1e-7);
        if (standings.Reweighted is var (before, result, cap, _))
        {
            Assert.Equal(Math.Floor(2 * Dense.Laplacian((WeightedGraph)before).Diagonal().Median()), cap);
            Assert.InRange(result.Weighted.MaxDegree, 0.9 * cap, Math.Min(cap, before.MaxDegree / 2));
            Assert.All(counts.Index(), edge => Assert.InRange(weighted.Weights[edge.Index], 0, edge.Item));
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void Sampled_standard_errors_are_close_to_the_exact_ones(int? reference)
    {
        var tournament = Reading.Comparisons(Text(Games(new(1), items: 300, games: 15_000)));
        var weighted = new WeightedGraph(tournament.Graph, tournament.Counts);
        var solver = new NewtonSolver(weighted);
        solver.Fit(new Comparisons(weighted, tournament.Shares).Wins, 0, Compute.Serial);
        var covariance = new Covariance(solver.Likelihood.Hessian, 0, Compute.Serial);

        var errors = covariance.Variances(reference, exactly: false).Zip(covariance.Variances(reference, exactly: true), (sampled, exact) => exact > 0 ? Math.Sqrt(sampled / exact) - 1 : sampled).ToList();

        Assert.InRange(errors.RootMeanSquare(), 0, 0.025);
        Assert.InRange(errors.Mean(), -0.004, 0.004);
    }

    [Fact]
    public void A_reweighting_that_would_leave_no_MLE_is_blended_and_says_so()
    {
        var standings = Rank(Text(Games(new(3), items: 12, games: 70)), new("weighted-mle", MaxDegree: 2) { Solver = new() { MaxRounds = 2 } });

        Assert.Contains(StandingsNotes.Of([standings], new()), note => note.Contains("1 % of the weight", StringComparison.Ordinal));
        Assert.InRange(standings.Reweighted.Result.Weighted.MaxDegree, 1, 2 + 1e-12);
        Assert.All(standings.Ranked, item => Assert.True(double.IsFinite(item.Score + item.Error)));
    }

    private static Standings Rank(string text, RankOptions? options = null) => Reading.Comparisons(text).Rank(options ?? new());

    private static List<(int A, int B, double Share)> Games(Random random, int items, int games) =>
        [.. Enumerable.Range(0, games).Select(_ => (random.Next(items), random.Next(items), random.GetItems([0, 0, 0.5, 1, 1], 1)[0]))];

    private static string Text(IEnumerable<(int A, int B, double Share)> rows) =>
        "a,b,outcome\n" + string.Concat(rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"{row.A},{row.B},{row.Share}\n")));
}
