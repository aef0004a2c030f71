using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Studies;

/// <summary>Studies with no forced gap, no top, their own success, ties, drawn pairs or rigged outcomes.</summary>
public sealed class OpenTrialTests : IDisposable
{
    private const string Plain = "n: 20, p: 0.6, scores: uniform";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_independent_means_are_met() => ReferenceStudies.AssertMet("outcomes.csv", trials: 800);

    [Fact]
    public async Task With_no_k_nothing_of_a_top_is_shown_and_every_command_works()
    {
        sandbox.Write("s.yaml", $"{{trials: 5, grid: {{{Plain}, L: [10, 20, 40], adversary: [none, hubs]}}}}");

        var run = await sandbox.Succeed("run", "s.yaml");
        await sandbox.Succeed("plan", "s.yaml");
        await sandbox.Succeed("export", "s", "--out", "trials.csv");
        await sandbox.Succeed("plot", "s", "--out", "plot.svg");
        var replay = await sandbox.Succeed("replay", "s", "--cell", "L=10,adversary=none", "--replicate", "1");

        string[] texts = [run.Out, replay.Out, sandbox.Read("trials.csv"), .. Directory.GetFiles(sandbox.PathOf("results/s"), "*.csv").Select(File.ReadAllText)];
        Assert.All(texts, text => Assert.DoesNotMatch("(?i)accuracy|exact|delta|,k,", text));
        Assert.Contains("Mean linf", run.Out, StringComparison.Ordinal);
        Assert.True(File.Exists(sandbox.PathOf("results/s/metric-l2.png")));
        Assert.Contains("Computed 0 trials", (await sandbox.Succeed("run", "s.yaml")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_success_is_its_condition_and_what_is_undefined_is_none()
    {
        var run = InlineStudy.Of($"{{trials: 60, success: 'linf < 6 * sqrt(log(n) / (n * p * L)) and accuracy >= 0.8', estimators: mle, grid: {{{Plain}, k: 5, L: [1, 30]}}}}");

        var trials = Row.Parse(run.TrialsCsv);
        bool Holds(Row row) => row["linf"].Length > 0 && row.Number("linf") < 6 * Math.Sqrt(Math.Log(20) / (12 * row.Number("L"))) && row.Number("accuracy") >= 0.8;
        Assert.All(trials, row => Assert.Equal(Holds(row) ? "1" : "0", row["success"]));
        Assert.Contains(trials, row => row["status"] == "no-mle");
        Assert.Equal(trials.GroupBy(row => row["L"]).Select(cell => Math.Round(cell.Count(Holds) / 60.0, 8)), Row.Parse(run.SummaryCsv).Select(row => Math.Round(row.Number("success"), 8)));
    }

    [Theory]
    [InlineData("search: {over: L, from: 1, to: 1000, precision: 0.2}", "")]
    [InlineData("trials: {min: 20, max: 400, half-width: 0.06}", ", L: [10, 30, 90]")]
    public void Exact_recovery_as_a_condition_gives_the_usual_thresholds(string sampling, string sizes)
    {
        string Thresholds(string success) => InlineStudy.Of($"{{{sampling}, {success} estimators: mle, grid: {{n: 20, p: 0.5, k: 3, delta: 0.5{sizes}}}}}").Table("thresholds.csv");

        Assert.Equal(Thresholds(""), Thresholds("success: 'accuracy > 0.99',"));
    }

    [Fact]
    public void A_search_finds_where_the_error_falls_below_a_bound_after_any_edits()
    {
        static string Search(double bound, string metrics) => FormattableString.Invariant(
            $"{{search: {{over: L, from: 1, to: 10000, target: 0.5, precision: 0.1}}, success: 'linf < {bound}', metrics: [{metrics}], estimators: mle, grid: {{{Plain}}}}}");
        var edited = InlineStudy.Of(Search(0.4, "linf"));
        var atFirst = edited.Summary.Thresholds.Single().Value;

        edited.Run(Search(0.1, "linf")).Run(Search(0.1, "linf, l2"), mostBatches: 3).Run(Search(0.1, "linf, l2"));

        var fresh = InlineStudy.Of(Search(0.1, "linf, l2"));
        Assert.Equal(fresh.Table("thresholds.csv") + fresh.SummaryCsv, edited.Table("thresholds.csv") + edited.SummaryCsv);
        Assert.InRange(fresh.Summary.Thresholds.Single().Value / atFirst, 13, 19);
        Assert.Equal(edited.FitsComputed, edited.Run(Search(0.4, "linf")).FitsComputed);
    }

    [Theory]
    [InlineData("trials: 1", "n: 9, p: 1, L: 1", "two-level: this profile is made around its gap")]
    [InlineData("trials: 1", "n: 9, p: 1, L: 1, delta: 1", "needs the key 'k'")]
    [InlineData("trials: 1, metrics: exact", Plain + ", L: 1", "nothing to record")]
    [InlineData("search: {over: L, from: 1, to: 9}", Plain, "no exact recovery to aim at")]
    [InlineData("trials: 1, success: 'kendall > 0.5'", Plain + ", L: 1", "'kendall' is neither a number of the grid nor one of the study's metrics")]
    [InlineData("trials: 1, success: 'accuracy > 0.5'", Plain + ", L: 1", "the grid has no 'k'")]
    [InlineData("trials: 1, success: linf", Plain + ", L: 1", "it must compare a metric")]
    [InlineData("trials: 1", Plain + ", L: 1, outcomes: rigged", "needs the key 'k'")]
    [InlineData("trials: 1, estimators: mle-theory", Plain + ", L: 1, k: 1, outcomes: rigged", "holds only for honest outcomes")]
    [InlineData("trials: 1, estimators: mle-theory", Plain + ", L: 1, link: davidson", "holds only under the logistic link")]
    [InlineData("trials: 1", Plain + ", L: 1, graph: 'drawn:count=50'", "takes the place of 'p'")]
    [InlineData("trials: 1", "n: 9, L: 1, scores: linear, graph: drawn", "needs its 'count'")]
    public void What_does_not_hold_is_refused_with_its_reason(string keys, string grid, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => StudyOf($"{{{keys}, grid: {{{grid}}}}}")).Message, StringComparison.Ordinal);

    [Fact]
    public void Rigging_changes_just_its_share_of_the_honest_draw()
    {
        var model = new GraphModel(StreamKey.Of(1), 12, 0.7m, "none", new());
        var graph = new TrialGraph(model, 0, Compute.Serial);
        double[] Wins(string outcomes)
        {
            var trial = new Trial(graph, new(model, new(20, 0.3m, 3, "linear", "davidson", outcomes)), Compute.Serial);
            return Array.ConvertAll(trial.Observe(graph.View(GraphView.Full)).Wins, wins => Math.Round(20 * wins, 6));
        }

        var gains = Wins("rigged:count=11").Zip(Wins("honest"), (rigged, honest) => rigged - honest).ToList();

        Assert.InRange(gains[3], 5, 10);
        Assert.InRange(gains[2], -10, -5);
        Assert.Equal(0, gains.Sum());
    }

    [Fact]
    public void Drawn_pairs_have_their_count_and_their_cap()
    {
        var model = new GraphModel(StreamKey.Of(1), 30, 0.5m, "hubs", new(), drawn: ("d", Catalog.Graphs.Create("drawn:count=310")));
        var graph = new TrialGraph(model, 0, Compute.Serial);

        Assert.Equal(310, graph.EdgesOf(GraphView.Original));
        Assert.Equal(41, model.Cap);
        Assert.InRange(graph.View(GraphView.Reweighted).Weighted.MaxDegree, 31, 41);
    }

    /// <summary>Two items have a closed form: Φ⁻¹ of the share, or the log of wins over losses.</summary>
    [Theory]
    [InlineData("thurstone", 0.8413447460685429, 0, 1.5957691216057308)]
    [InlineData("thurstone", 0.9999997133484281, 0, 7.978845608028654)]
    [InlineData("davidson", 0.75, 0.3, 1.791759469228055)]
    [InlineData("davidson", 0.75, 0, 1.0986122886681098)]
    [InlineData("davidson", 0.75, 0.5, double.NaN)]
    [InlineData("davidson", 0.5, 1, double.NaN)]
    [InlineData("thurstone", 1, 0, double.NaN)]
    public void Other_likelihoods_have_their_MLE_just_where_one_exists(string name, double share, double ties, double lead)
    {
        var pair = new WeightedGraph(new(2, [(0, 1)]));
        var data = new Comparisons(pair, new[] { share }) { Ties = [ties] };

        var estimate = ((IDataEstimator)Catalog.Estimators.Create($"mle:model={name}")).Fit(data, new(pair), Compute.Serial);

        Assert.Equal(lead, estimate.Exists ? estimate.Scores[0] - estimate.Scores[1] : double.NaN, 1e-8);
    }

    [Fact]
    public void They_converge_on_sparse_data_with_and_without_weights()
    {
        var run = InlineStudy.Of("""
            trials: 25
            estimators: [{kind: [mle, weighted-mle], model: [thurstone, davidson]}]
            grid: {n: [4, 30], p: [0.15, 0.5], L: [1, 3, 1000000], scores: {kind: uniform, kappa: [3, 1e9]}, link: [probit, davidson, "davidson:nu=50"], adversary: "hubs:count=2"}
            """);

        Assert.Equal(0, run.Summary.Totals.Failed);
        Assert.InRange(run.Summary.Totals.NoMle, 1000, run.Summary.Totals.Fits - 1000);
    }
}
