using TopK.Algorithms.Estimators;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Algorithms.Samplers;
using TopK.Algorithms.Trials;
using TopK.Data.Comparisons;

namespace TopK.Tests.Studies;

/// <summary>Trials whose comparisons are chosen as the outcomes come in.</summary>
public sealed class SamplerTests : IDisposable
{
    private const string Linear = "n: 50, k: 5, delta: 0.3, scores: 'linear:kappa=30'";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_independent_means_are_met() => ReferenceStudies.AssertMet("samplers.csv", trials: 600);

    [Fact]
    public void The_row_of_Heckel_and_others_is_met()
    {
        var study = File.ReadAllText(RepositoryPath("studies/elimination.yaml")).Replace("trials: 2000", "trials: 200", StringComparison.Ordinal);
        (double Mean, double Deviation)[] published = [(129_830, 42_833), (33_815, 10_745), (9528, 2854), (6412, 1549)];

        var rows = Row.Parse(InlineStudy.Of(study).SummaryCsv).OrderByDescending(row => row.Number("sampled"));

        Assert.All(rows.Zip(published), each => Assert.Equal(
            each.Second.Mean, each.First.Number("sampled"), 3 * double.Hypot(each.Second.Deviation / Math.Sqrt(200), each.First.Number("sampled_se"))));
    }

    [Theory]
    [InlineData(Linear, 0.2)]
    [InlineData("n: 50, k: 5, delta: 0.4", 0.6)]
    public void A_search_over_the_budget_shows_what_boundary_saves(string scores, double mostShare)
    {
        var run = InlineStudy.Of($"{{search: {{over: budget, from: 500, to: 50000, precision: 0.08}}, estimators: mle, metrics: exact, grid: {{{scores}, sampler: [random, boundary]}}}}");

        var found = Row.Parse(run.Table("thresholds.csv")).ToDictionary(row => row["sampler"]);
        Assert.InRange(found["boundary"].Number("threshold") / found["random"].Number("threshold"), 0.05, mostShare);
        Assert.All(found.Values, row => Assert.Equal((Math.Round(row.Number("threshold")), ""), (row.Number("observed_comparisons"), row["comparisons"])));
    }

    [Fact]
    public void A_grid_of_budgets_gives_thresholds_and_their_slope_along_n()
    {
        var run = InlineStudy.Of("""
            {trials: 200, estimators: borda, grid: {n: [10, 20, 40], k: 2, delta: 1, sampler: random, budget: {from: 100, to: 3200, count: 11, scale: log}}}
            """);

        var slope = Row.Parse(run.Table("slopes.csv")).Single();
        Assert.Equal(("budget", "n"), (slope["of"], slope["against"]));
        Assert.InRange(slope.Number("slope"), 1.05, 1.6);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("quicksort")]
    [InlineData("boundary")]
    [InlineData("elimination")]
    public void A_larger_budget_goes_on_where_a_smaller_one_ended_and_none_is_passed(string sampler)
    {
        var (small, large) = (TrialOf(sampler, n: 200, budget: 1234), TrialOf(sampler, n: 200, budget: 2345));

        var later = Counts(large);
        Assert.Equal(sampler == "elimination" ? (1200, 2200) : (1234, 2345), (Counts(small).Values.Sum(), later.Values.Sum()));
        Assert.Equal(later.Values.Sum(), large.Sample!.Comparisons);
        Assert.All(Counts(small), pair => Assert.InRange(pair.Value, 1, later[pair.Key]));
    }

    [Theory]
    [InlineData("random")]
    [InlineData("quicksort")]
    [InlineData("boundary")]
    [InlineData("elimination:risk=0.000000000001")]
    public void Memory_follows_the_pairs_that_met_and_neither_n_squared_nor_the_budget(string sampler)
    {
        long Allocated(int n, int budget)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            TrialOf(sampler, n, budget, gap: 0.001m);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(n: 10, budget: 3_000_000), 0, 2_000_000);
        Assert.InRange(Allocated(n: 100_000, budget: 100_000), 0, 150_000_000);
    }

    [Theory]
    [InlineData("p: 0.3, L: 4, adversary: two-cliques, link: davidson")]
    [InlineData("graph: 'drawn:count=60:size=4', L: 2, places: 2")]
    [InlineData("p: 0.3, L: 4, outcomes: 'rigged:count=0'")]
    public void A_sampler_adds_to_any_graph_whose_own_outcomes_stay(string graph)
    {
        var rows = Row.Parse(InlineStudy.Of($$"""
            {trials: 12, estimators: [mle-er, mle, weighted-mle], grid: {n: 20, k: 3, delta: 0.5, {{graph}}, sampler: [none, random], budget: 20000} }
            """).SummaryCsv).ToDictionary(row => (row["sampler"], row["estimator"]));

        Assert.Equal(rows[("none", "mle-er")].Number("l2"), rows[("random", "mle-er")].Number("l2"), 1e-8);
        Assert.Equal((0, 20_000), (rows[("none", "mle")].Number("sampled"), rows[("random", "mle")].Number("sampled")));
        Assert.InRange(rows[("random", "mle")].Number("l2"), 0.1, 0.4 * rows[("none", "mle")].Number("l2"));
        Assert.InRange(rows[("random", "weighted-mle")].Number("l2"), 0.1, rows[("none", "mle")].Number("l2"));
    }

    [Fact]
    public void Weights_keep_the_base_graphs_cap_and_with_no_graph_take_twice_the_median()
    {
        double MaxDegree(decimal p) => TrialOf("quicksort", n: 40, budget: 3000, p: p).Observed.View(GraphView.Reweighted).Edges.MaxDegree;

        Assert.InRange(MaxDegree(0.2m), 15, 16);
        Assert.InRange(MaxDegree(0), 150, 300);
    }

    [Theory]
    [InlineData("k: 2, sampler: random", "needs a 'budget'")]
    [InlineData("k: 2, p: 0.5, L: 1, budget: 5", "needs the key 'sampler'")]
    [InlineData("sampler: boundary, budget: 5", "needs the key 'k'")]
    [InlineData("k: 2, sampler: [random, elimination], budget: 5, estimators: sampler", "'random' has none")]
    [InlineData("k: 2, p: 0.5, L: 1, estimators: sampler", "'none' has none")]
    [InlineData("k: 2, sampler: random, budget: 5, estimators: mle-theory", "no outcome decides")]
    [InlineData("k: 2, sampler: random, budget: 5, estimators: mle-er", "with p = 0 there are none")]
    [InlineData("k: 2, sampler: [none, random], budget: 5", "has no edges")]
    [InlineData("k: 2, sampler: random, budget: 5, graph: sets", "'p'")]
    public void What_a_sampler_cannot_do_is_refused_before_any_trial(string keys, string cause) => Assert.Contains(
        cause, Assert.ThrowsAny<BadInputException>(() => InlineStudy.Of($"{{trials: 1, estimators: mle, grid: {{n: 9, scores: linear, {keys}}}}}")).Message, StringComparison.Ordinal);

    [Fact]
    public async Task Every_command_works_with_only_a_sampler_and_the_default_estimators()
    {
        string Study(string sampling) => sandbox.Write("s.yaml", $"{{{sampling}, keep: estimates, grid: {{n: [8, 16], k: 2, delta: 1, sampler: [random, boundary]}}}}");
        Study("success: 'accuracy > 0.9', search: {over: budget, from: 10, to: 5000, precision: 0.3}");

        await sandbox.Succeed("plan", "s.yaml");
        await sandbox.Succeed("run", "s.yaml");
        await sandbox.Succeed("plot", "s", "--out", "plot.svg");
        await sandbox.Succeed("replay", "s", "--cell", "n=8,sampler=boundary,budget=40", "--replicate", "0", "--out", "inside");
        await sandbox.Succeed("unpack", "s", "--out", "again");

        Assert.Contains("Computed 0 trials", (await sandbox.Succeed("run", "again/study.json")).Error, StringComparison.Ordinal);
        Assert.Equal(40, Row.Read(sandbox.PathOf("inside/edges.csv")).Sum(edge => edge.Number("wins_a") + edge.Number("wins_b")));
        Assert.All(["random", "boundary"], sampler => Assert.Contains(sampler, sandbox.Read("results/s/comparisons-by-n.svg"), StringComparison.Ordinal));
    }

    /// <summary>The loop is that of the command, from the text of the file to the pairs. With 1,500 random comparisons, about a quarter are right.</summary>
    [Fact]
    public void A_loop_that_feeds_rank_next_its_answers_gains_as_the_sampler_does()
    {
        var truth = TrialOf("random", n: 50, budget: 1, scores: "linear:kappa=30", gap: 0.3m, k: 5).Truth.Centred;
        var random = new Random(1);
        bool IsRight(int campaign)
        {
            var votes = new System.Text.StringBuilder("winner,loser\n");
            void Vote(int a, int b) => votes.Append(random.NextDouble() < 1 / (1 + Math.Exp(truth[b] - truth[a])) ? $"i{a},i{b}\n" : $"i{b},i{a}\n");
            Ranker Read() => ComparisonFile.Read("votes.csv", new MemoryStream(System.Text.Encoding.UTF8.GetBytes(votes.ToString())), new()) is var file
                ? new(new PairContest(new(file.Graph, file.Counts, file.Shares)), file.Names, new(Top: 5, Lambda: Doubts.Ridge) { Solver = new() { Seed = campaign } })
                : null;
            int[] order = [.. Enumerable.Range(0, 50).OrderBy(_ => random.Next())];
            Array.ForEach([.. order.Chunk(2)], pair => Vote(pair[0], pair[1]));
            for (int made = 25, round; made < 1500; made += round)
            {
                round = Math.Min(1500 - made, Math.Max(50, made / 8));
                Read().Next(round, Compute.Serial).SelectMany(pair => Enumerable.Repeat(pair, pair.Count)).ToList().ForEach(pair => Vote(Number(pair.A), Number(pair.B)));
            }

            return Read().Rank(Compute.Serial).Ranked.Take(5).All(item => Number(item.Name) < 5);
        }

        Assert.InRange(Enumerable.Range(0, 150).Count(IsRight) / 150.0, 0.84, 1);
    }

    [Fact]
    public async Task Rank_next_lists_pairs_where_no_MLE_exists_and_refuses_flags_with_no_effect()
    {
        sandbox.Write("v.csv", "winner,loser,count\n=a,b,1\nb,c,1\nc,d,90\nb,d,90\n");
        string[] command = ["rank", "v.csv", "--count", "count", "--top", "1", "--next", "1000"];

        var rows = Row.Parse((await sandbox.Succeed([.. command, "--format", "csv"])).Out);

        Assert.Equal(["a", "b", "count"], rows[0].Columns);
        Assert.Equal(1000, rows.Sum(row => row.Number("count")));
        Assert.Equal(("'=a", "b"), (rows[0]["a"], rows[0]["b"]));
        Assert.InRange(rows.Where(row => row["b"] == "d").Sum(row => row.Number("count")), 0, 1);
        Assert.Contains("--intervals does not apply", (await sandbox.Run([.. command, "--intervals"])).Expect(2).Error, StringComparison.Ordinal);
        Assert.Contains("has only 4 items", (await sandbox.Run("rank", "v.csv", "--count", "count", "--next", "5")).Expect(2).Error, StringComparison.Ordinal);
    }

    private static int Number(string name) => int.Parse(name[1..], CultureInfo.InvariantCulture);

    private static Dictionary<(int, int), int> Counts(Trial trial) =>
        Enumerable.Range(0, trial.Rows.Graph.EdgeCount).ToDictionary(trial.Rows.Graph.Edge, row => (int)trial.Rows.CountOf(row));

    private static Trial TrialOf(string sampler, int n, int budget, decimal p = 0, decimal gap = 0.5m, string scores = "two-level", int k = 3)
    {
        var graphs = new GraphModel(StreamKey.Of(1), n, p, "none", new());
        return new(new(graphs, 0, Compute.Serial), new(graphs, new(1, gap, k, scores) { Sampler = sampler, Budget = budget }), Compute.Serial);
    }
}
