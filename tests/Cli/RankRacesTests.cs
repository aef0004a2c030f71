using System.Text.Json.Nodes;

namespace TopK.Tests.Cli;

public sealed class RankRacesTests : IDisposable
{
    private static readonly string[] Flags = ["--event", "race", "--item", "who", "--place", "place"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Groups_get_the_dense_scores_and_errors_and_a_runaway_winner_gets_none()
    {
        var random = new Random(1);
        double[] truth = [0, 0.3, 0.6, 0.9, 1.2, 1.5];
        var races = Enumerable.Range(0, 60).Select(_ => DenseRankings.Drawn(Enumerable.Range(0, 6).OrderBy(_ => random.Next()).Take(4), truth, random)).ToList();
        var rows = races.Index().SelectMany(race => race.Item.Select((item, place) => $"{race.Index},i{item},{2 + Math.Min(place, 2)}"));
        sandbox.Write("races.csv", string.Join('\n', ["race,who,place", .. rows, "0,ace,1", "a,x,1", "a,y,2", "b,y,1", "b,x,2"]));

        var largest = JsonNode.Parse((await sandbox.Succeed(["rank", "races.csv", .. Flags, "--intervals", "--format", "json"])).Out)!;
        var groups = Row.Parse((await sandbox.Succeed(["rank", "races.csv", .. Flags, "--groups", "--format", "csv"])).Out);
        var all = Row.Parse((await sandbox.Succeed(["rank", "races.csv", .. Flags, "--prior", "--format", "csv"])).Out);

        var data = DenseRankings.Of(6, races.Select(race => (race, 2, 1.0)));
        var (scores, items) = (DenseRankings.Mle(data), largest["items"]!.AsArray());
        var covariance = DenseRankings.Derivatives(data, scores).Hessian.PseudoInverse();
        foreach (var (item, own) in Enumerable.Range(0, 6).Select(item => (item, items.Single(own => (string?)own!["item"] == $"i{item}")!)))
        {
            Assert.Equal(scores[item], (double)own["score"]!, 1e-8);
            Assert.Equal(Math.Sqrt(covariance[item, item]), (double)own["se"]!, 1e-7);
            Assert.Equal(races.Count(race => race.Contains(item)), (double)own["comparisons"]!);
            Assert.InRange(6 - item, (int)own["rank_low"]!, (int)own["rank_high"]!);
        }

        Assert.Equal("never lost", (string?)largest["unranked"]!.AsArray().Single(own => (string?)own!["item"] == "ace")!["reason"]);
        Assert.Equal(["1", "1", "1", "1", "1", "1", "2", "2", ""], groups.Select(row => row["group"]));
        Assert.Equal(9, all.Count(row => row["score"].Length > 0));
    }

    [Fact]
    public async Task Reweight_writes_feasible_weights_for_each_entrant_and_every_estimator_ranks_the_file()
    {
        var random = new Random(2);
        var entrants = Reference("graphs/triples.csv").GroupBy(row => row["set"])
            .SelectMany(set => set.OrderBy(_ => random.Next()).Select((row, place) => $"{set.Key},{row["item"]},{place + 1}"));
        sandbox.Write("races.csv", string.Join('\n', entrants.Prepend("race,who,place")));

        var solved = JsonNode.Parse((await sandbox.Succeed(["reweight", "races.csv", .. Flags[..4], "--max-degree", "12", "--json", "--out", "w.csv"])).Out)!;

        var (optimum, weights) = (Reference("set-optima.csv").Single().Number("optimum"), Row.Read(sandbox.PathOf("w.csv")));
        Assert.InRange(optimum, (double)solved["gap"]!, Math.Min((double)solved["upper_bound"]!, (double)solved["gap"]! / 0.95));
        Assert.Equal(3 * (int)solved["edges"]!, weights.Count);
        Assert.InRange(weights.GroupBy(row => row["item"]).Max(item => item.Sum(row => row.Number("weight"))), 11, 12);
        foreach (var estimator in (string[])["weighted-mle", "weighted-rank-centrality", "broken-mle", "borda"])
        {
            var ranked = await sandbox.Succeed(["rank", "races.csv", .. Flags, "--estimator", estimator, "--format", "csv"]);
            Assert.InRange(Row.Parse(ranked.Out).Count(row => row["score"].Length > 0), 38, 40);
        }
    }
}
