using MathNet.Numerics.Distributions;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Sets;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Studies;

/// <summary>Trials whose graphs have sets of more than two.</summary>
public sealed class SetTrialTests : IDisposable
{
    private const string Top = "k: 3, delta: 0.5";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_independent_means_are_met() => ReferenceStudies.AssertMet("sets.csv", trials: 600);

    [Fact]
    public void Han_and_Xus_errors_at_200_items_and_their_coverage_are_met()
    {
        const string Grid = "n: 200, L: 1, scores: 'uniform:kappa=2.718282', graph: {kind: drawn, size: 3,";
        var errors = Row.Parse(InlineStudy.Of($"{{trials: 150, estimators: mle, metrics: linf, grid: {{{Grid} largest: 7, count: 2800}}, places: [1, 2, 6]}}}}").SummaryCsv);
        var covered = Row.Parse(InlineStudy.Of($"{{trials: 8, estimators: mle, metrics: coverage, grid: {{{Grid} largest: 6, count: 5770}}}}}}").SummaryCsv).Single();

        Assert.All(errors.Zip([1.2006, 0.7331, 0.5037]), row => Assert.Equal(row.Second, row.First.Number("linf"), 0.01 * row.Second + 4 * row.First.Number("linf_se")));
        Assert.Equal(0.9501, covered.Number("coverage"), 0.02);
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(4, 7)]
    [InlineData(4, 5000)]
    [InlineData(40, 3)]
    [InlineData(70, 3)]
    public void Rankings_have_their_chances_however_they_are_drawn(int size, int l)
    {
        double[] strengths = [.. Enumerable.Range(0, size).Select(item => item < 4 ? item + 1.0 : 0.01)];
        var (sets, total) = (21_000 / l, strengths.Sum());
        var rankings = Drawn(ItemSets.Of(size, Enumerable.Repeat(Enumerable.Range(0, size), sets)), strengths, l, places: 3);

        var seen = rankings.Rows().ToLookup(row => (row.Items[0], row.Items[1]), row => rankings.Counts[row.Index]);
        var expected = from a in Enumerable.Range(0, 4)
                       from b in Enumerable.Range(0, 4)
                       where a != b
                       select (Seen: seen[(a, b)].Sum(), Mean: sets * l * strengths[a] / total * strengths[b] / (total - strengths[a]));
        Assert.Equal(sets * l, rankings.Counts.Sum());
        Assert.InRange(ChiSquared.CDF(12, expected.Sum(pair => Math.Pow(pair.Seen - pair.Mean, 2) / pair.Mean)), 0, 0.9995);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(300)]
    public void Fewer_places_and_later_sets_change_no_ranking(int l)
    {
        int[][] sets = [[0, 1, 2], [1, 2, 3, 4, 5], [0, 2, 3, 4, 5], [0, 5]];
        List<(int, int, double)> Winners(int[][] design, int places)
        {
            var rankings = Drawn(ItemSets.Of(6, design), [1, 2, 3, 4, 5, 6], l, places);
            var wins = rankings.Rows().GroupBy(row => (Set: rankings.Edges[row.Index], Winner: row.Items[0]), row => rankings.Counts[row.Index]);
            return [.. wins.Where(won => won.Key.Set < sets.Length).Select(won => (won.Key.Set, won.Key.Winner, won.Sum())).Order()];
        }

        Assert.Equal(Winners(sets, places: 4), Winners([.. sets, [1, 4], [0, 1, 2, 3]], places: 1));
    }

    [Theory]
    [InlineData(7, 3, "0.3", 35)]
    [InlineData(7, 4, "0.8", 35)]
    [InlineData(100_000, 5, "0.0000000000000000000001", 8.3325e22)]
    public void Each_set_is_drawn_at_most_once_with_the_chance_p(int n, int size, string p, double all)
    {
        var model = Model(n, Decimals.Parse(p), $"sets:size={size}");
        var graphs = Enumerable.Range(0, 400).Select(replicate => new TrialGraph(model, replicate, Compute.Serial).Counted.Sets!.Sets.All().ToList()).ToList();

        var (mean, chance) = (all * model.P, model.P);
        Assert.Equal(mean, graphs.Average(sets => sets.Count), 4 * Math.Sqrt(mean * (1 - chance) / 400));
        Assert.Equal(1, graphs.Average(sets => Math.Pow(sets.Count - mean, 2)) / (mean * (1 - chance)), 0.3);
        Assert.All(graphs, sets => Assert.Equal(sets.Count, sets.Where(set => set.Distinct().Count() == size).DistinctBy(set => string.Join(',', set.Order())).Count()));
        Assert.Equal((n - 1) / 2.0, graphs.SelectMany(sets => sets.SelectMany(set => set)).Average(), 0.02 * n);
        Assert.Equal(Math.Floor(2 * mean * size / n + 1e-9), model.Cap);
    }

    [Fact]
    public void Drawn_sizes_have_equal_shares_and_extra_sets_stay_among_their_ranks_and_are_weighed_down()
    {
        var graph = new TrialGraph(Model(30, 1, "drawn:count=301:largest=4", "extra-sets:count=900:size=5:first=3:last=9"), 0, Compute.Serial);

        var sets = graph.Counted.Sets!.Sets.All().ToList();
        Assert.Equal([(2, 101), (3, 100), (4, 100), (5, 900)], sets.CountBy(set => set.Length).Select(size => (size.Key, size.Value)));
        Assert.Equal(Enumerable.Range(2, 7), sets[301..].SelectMany(set => set).Distinct().Order());
        Assert.Equal((301, 1201), (graph.EdgesOf(GraphView.Original), graph.EdgesOf(GraphView.Full)));
        Assert.InRange(graph.View(GraphView.Reweighted).Edges.MaxDegree, 45, 60);
    }

    [Theory]
    [InlineData("p: 0.5", "extra-sets:count=50")]
    [InlineData("p: 0.05, graph: sets", "[two-cliques, spectral, lonely, clusters, 'extra-sets:count=50:size=2']")]
    public void An_adversary_changes_no_outcome_of_the_base_graph(string graph, string adversaries)
    {
        var rows = Row.Parse(InlineStudy.Of($$"""
            {trials: 4, estimators: [mle-er, weighted-mle], grid: [{n: 20, L: 9, {{Top}}, {{graph}}}, {n: 20, L: 9, {{Top}}, {{graph}}, adversary: {{adversaries}}}]}
            """).SummaryCsv).ToLookup(row => row["estimator"]);

        Assert.All(rows["mle-er"], row => Assert.Equal(rows["mle-er"].First().Number("l2"), row.Number("l2"), 1e-8));
        Assert.Equal(rows["weighted-mle"].Count(), rows["weighted-mle"].DistinctBy(row => row["l2"]).Count(row => row["failed"] == "0"));
    }

    [Fact]
    public void Intervals_cover_under_weights_and_for_broken_pairs()
    {
        var rows = Row.Parse(InlineStudy.Of($$"""
            {trials: 60, estimators: [mle, weighted-mle, broken-mle], metrics: coverage,
             grid: {n: 12, L: 20, {{Top}}, graph: 'drawn:count=20:size=5', adversary: 'extra-sets:count=40:last=6', places: 3} }
            """).SummaryCsv);

        Assert.All(rows, row => Assert.Equal(0.95, row.Number("coverage"), 4 * row.Number("coverage_se")));
    }

    [Theory]
    [InlineData("p: 0.1, graph: sets, link: probit", "probit is for pairs")]
    [InlineData("p: 0.1, adversary: 'extra-sets:count=3', outcomes: rigged", "rigged is for pairs")]
    [InlineData("p: 0.1, graph: sets, estimators: mle-theory", "mle-theory is for pairs")]
    [InlineData("p: 0.1, graph: sets, estimators: 'mle:model=thurstone'", "is for pairs")]
    [InlineData("p: 0.1, graph: 'sets:size=101'", "needs more than n = 100")]
    [InlineData("p: 0.1, graph: 'sets:size=20'", "A set counts as half its items")]
    [InlineData("graph: 'drawn:count=9:size=1001'", "from 2 to 1000")]
    [InlineData("graph: 'drawn:count=9:size=4:largest=3'", "less than 'size'")]
    [InlineData("graph: 'drawn:count=9:size=400'", "needs more than n = 100")]
    [InlineData("p: 0.1, adversary: extra-sets", "needs its 'count'")]
    [InlineData("p: 0.1, adversary: 'extra-sets:count=1:first=99'", "too few for a set of 3")]
    public void What_sets_cannot_have_is_refused_before_any_trial(string keys, string cause) => Assert.Contains(
        cause, Assert.ThrowsAny<BadInputException>(() => InlineStudy.Of($"{{trials: 1, grid: {{n: 100, L: 1, {Top}, {keys}}}}}")).Message, StringComparison.Ordinal);

    [Fact]
    public async Task A_replayed_trial_ranks_as_it_did_and_serves_as_a_real_graph()
    {
        sandbox.Write("s.yaml", $"{{trials: 2, estimators: [mle, weighted-mle], grid: {{n: 9, L: 30, {Top}, graph: 'drawn:count=25:size=3:largest=5', places: 2}}}}");
        await sandbox.Succeed("run", "s.yaml");
        await sandbox.Succeed("replay", "s", "--cell", "n=9", "--replicate", "1", "--out", "inside");
        sandbox.Write("real.yaml", """
            {trials: 30, estimators: mle, metrics: [l2, coverage, graph],
             grid: {graph: {file: inside/rankings.csv, event: ranking, item: item, place: place, count: count, ignore: weight}, scores: fitted, k: 3, L: [1, 100]}}
            """);

        var ranked = await sandbox.Succeed("rank", "inside/rankings.csv", "--event", "ranking", "--item", "item", "--place", "place", "--count", "count", "--format", "csv");
        await sandbox.Succeed("run", "real.yaml");
        await sandbox.Succeed("unpack", "real", "--out", "again");
        await sandbox.Succeed("run", "again/study.json", "--store", "again.db", "--out", "second");

        var (scores, real) = (Row.Read(sandbox.PathOf("inside/scores.csv")), Row.Read(sandbox.PathOf("results/real/summary.csv")));
        Assert.All(Row.Parse(ranked.Out), row => Assert.Equal(scores[row.Whole("item")].Number("mle"), row.Number("score"), 1e-8));
        Assert.All(real, row => Assert.Equal(750, row.Number("edges")));
        Assert.Equal(Math.Sqrt(Row.Parse(ranked.Out).Sum(row => Math.Pow(row.Number("se"), 2))), real[0].Number("l2"), 0.05);
        Assert.Equal(10, real[0].Number("l2") / real[1].Number("l2"), 2.5);
        Assert.Equal(sandbox.Read("results/real/summary.csv"), sandbox.Read("second/summary.csv"));
    }

    private static GraphModel Model(int n, decimal p, string graph, string adversary = "none") =>
        new(StreamKey.Of(1), n, p, adversary, new(), drawn: (graph, Catalog.Graphs.Create(graph)));

    private static Rankings Drawn(ItemSets sets, double[] strengths, int l, int places)
    {
        var rankings = new RankingsBuilder(sets.VertexCount);
        new RankingDraw(rankings, strengths, l, StreamKey.Of(1)).Add(new(sets), places, firstEdge: 0, Cancellation);
        return rankings.Build();
    }
}
