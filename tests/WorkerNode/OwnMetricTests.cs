using TopK.Tests.Reports;

namespace TopK.Tests.WorkerNode;

/// <summary>Users' metrics, extras, graphs, links and random scores, each against a built-in twin.</summary>
public sealed class OwnMetricTests : IDisposable
{
    private const string Imports = "import numpy as np\nfrom topk import *\n";
    private const string Cell = "n: 12, p: 0.6, L: 1, k: 2, delta: 1";

    private static readonly Dictionary<string, string> Twins = new()
    {
        ["m.py"] = Imports + """
            @metric
            def worst_error(result): return abs(result.estimate - result.truth).max() if result.log_scale else None
            @metric(stand_ins=True)
            def echo_error(result): return abs(result.extras["echo"] - result.estimate).max() + result.extras["top"] - result.k
            @estimator
            def wins(data):
                won = np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)
                return won, {"top": data.k, "echo": won, **({"odd": 1} if len(data.a) % 2 else {})}
            @graph
            def ring(n, p, rng, reach=1): return np.tile(np.arange(n), reach), (np.arange(n) + np.arange(1, reach + 1)[:, None]).ravel() % n
            @link
            def sloppy(lead, rate=0.1): return rate / 2 + (1 - rate) / (1 + np.exp(-lead))
            @scores
            def shaken(n, k, delta, rng): return np.r_[np.full(k, delta), 0, np.full(n - k - 1, -rng.random())]
            """,
        ["M.cs"] = """
            class WorstError : ICustomMetric { public double Measure(ResultData r) => r.IsLogScale ? r.Estimate.ToArray().Zip(r.Truth.ToArray(), (a, b) => Math.Abs(a - b)).Max() : double.NaN; }
            class EchoError : ICustomMetric {
              public bool MeasuresStandIns => true;
              public double Measure(ResultData r) => r.Extra("echo").IsEmpty ? double.NaN : r.Extra("echo").ToArray().Zip(r.Estimate.ToArray(), (a, b) => Math.Abs(a - b)).Max() + r.Extra("top")[0] - r.K; }
            class Wins : ICustomEstimator { public double[] Estimate(ComparisonData d) {
              var won = new double[d.N];
              for (var e = 0; e < d.A.Length; e++) { won[d.A[e]] += d.Share[e]; won[d.B[e]] += 1 - d.Share[e]; }
              d.AddExtra("top", d.K); d.AddExtra("echo", won); if (d.A.Length % 2 == 1) d.AddExtra("odd", 1);
              return won; } }
            class Ring(int reach = 1) : ICustomGraph { public IEnumerable<(int, int)> Edges(int n, double p, Random r) => from a in Enumerable.Range(0, n) from s in Enumerable.Range(1, reach) select (a, (a + s) % n); }
            class Sloppy(double rate = 0.1) : ICustomLink { public double WinChance(double lead) => rate / 2 + (1 - rate) / (1 + Math.Exp(-lead)); }
            class Shaken : ICustomRandomScores { public double[] Scores(int n, int k, double delta, Random r) { var low = -r.NextDouble(); return [.. Enumerable.Range(0, n).Select(i => i < k ? delta : i == k ? 0 : low)]; } }
            """,
    };

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("m.py")]
    [InlineData("M.cs")]
    public void Metrics_and_extras_get_their_columns_item_by_item(string file)
    {
        var run = Run(file, Twins[file], $"trials: 40, metrics: [linf, graph, worst-error, echo-error], estimators: [mle, wins], grid: {{{Cell}}}");
        var trials = Row.Parse(run.TrialsCsv).ToLookup(row => row["estimator"]);

        Assert.Contains(trials["mle"], row => row["status"] == "no-mle");
        Assert.All(trials["mle"], row => Assert.Equal((row["linf"], "", ""), (row["worst_error"], row["echo_error"], row["top"])));
        Assert.All(trials["wins"], row => Assert.Equal(("", "0", "2", row.Whole("edges") % 2 == 1 ? "1" : ""), (row["worst_error"], row["echo_error"], row["top"], row["odd"])));
        Assert.Equal(trials["wins"].Count(row => row["odd"] == "1"), Row.Parse(run.SummaryCsv)[1].Whole("odd_trials"));
    }

    [Theory]
    [InlineData("m.py")]
    [InlineData("M.cs")]
    public async Task Graphs_links_and_random_scores_work_with_adversaries_reweighting_plan_and_replay(string file)
    {
        RequireTime();
        Python.OfferTo(sandbox);
        sandbox.Write(file, Twins[file]);
        sandbox.Write("s.yaml", $$$"""
            {code: {{{file}}}, trials: 6, metrics: [l2, graph, worst-error], estimators: [mle-er, weighted-mle],
             grid: {n: 12, p: 0.2, L: 1e9, k: 2, delta: 1, graph: {kind: ring, reach: [1, 2]}, adversary: "hubs:count=1", scores: [two-level, shaken], link: [lapse, sloppy]}}
            """);

        await sandbox.Succeed("plan", "s.yaml", "--threads", "1");
        await sandbox.Succeed("run", "s.yaml");
        await sandbox.Succeed("export", "s", "--out", "trials.csv");

        var trials = Row.Read(sandbox.PathOf("trials.csv")).ToLookup(row => (row["scores"], row["link"]));
        Assert.All(trials[("shaken", "lapse")].Zip(trials[("shaken", "sloppy")]), pair => Assert.Equal(pair.First.Number("l2"), pair.Second.Number("l2"), 2e-3));
        var onRings = trials[("shaken", "lapse")].Where(row => row["estimator"] == "mle-er").ToList();
        Assert.Equal([("ring", "12"), ("ring:reach=2", "24")], onRings.Select(row => (row["graph"], row["edges"])).Distinct());
        Assert.InRange(onRings.Take(6).Select(row => Math.Round(row.Number("l2"), 2)).Distinct().Count(), 2, 6);
        Assert.StartsWith("9 of 9", (await sandbox.Succeed("replay", "s", "--sample", "9", "--allow-code")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Taking_away_a_metric_that_threw_gives_the_tables_of_a_run_without_it()
    {
        const string Code = Imports + "@metric\ndef brittle(result): return 1 / int(len(result.truth) == 12 or result.estimate[0] > result.estimate[1])";
        static string Keys(string metrics) => $"trials: 20, metrics: [{metrics}], estimators: mle, grid: {{n: 9, p: 1, L: 30, k: 2, delta: 1}}";
        var run = Run("m.py", Code, Keys("l2, brittle"));
        var failed = run.Status.TrialsFailed;

        run.RunFile(sandbox.Write("s.yaml", $"{{code: m.py, {Keys("l2")}}}"));

        Assert.InRange(failed, 1, 19);
        Assert.Equal((20 + failed, 0), (run.FitsComputed, run.Status.TrialsFailed));
        Assert.Equal(ExtensionTests.Tables(InlineStudy.Of($"{{{Keys("l2")}}}")), ExtensionTests.Tables(run));
    }

    [Fact]
    public void Extras_are_stored_in_an_older_format_and_random_scores_are_kept_from_its_workers()
    {
        var run = Run("m.py", Imports + "@estimator\ndef own(data): return np.zeros(data.n), {'top': data.k}", $"revision: 1, trials: 2, estimators: own, grid: {{{Cell}}}");
        var random = Run("m.py", Imports + "@scores\ndef own(n, k, delta, rng): return delta * (np.arange(n) < k)", $"revision: 1, trials: 1, grid: {{{Cell}, scores: own}}");

        Assert.Equal((2, "2", 3), (ReleasedFormat(run.Ledger.Study.Definition), Row.Parse(run.SummaryCsv)[0]["top"], ReleasedFormat(random.Ledger.Study.Definition)));
    }

    [Theory]
    [InlineData("uniform")]
    [InlineData("tiers")]
    public void Code_keeps_a_name_that_was_built_in_after_its_release(string name)
    {
        var run = Run("m.py", Imports + $"@scores\ndef {name}(n, k, delta, kappa=1): return delta * (np.arange(n) < k)", $"revision: 1, trials: 1, grid: {{{Cell}, scores: {name}}}");
        var builtInDefault = $"scores={name}:kappa={(name == "tiers" ? 700_000 : 10)}";

        Assert.Equal(2, ReleasedFormat(run.Ledger.Study.Definition));
        Assert.Throws<BadInputException>(() => CellSelector.Select(builtInDefault, run.Ledger.Study.Points.Select(point => point.Cell)));
    }

    [Theory]
    [InlineData("@link\ndef own(lead): return 0.1 + 0.9 / (1 + np.exp(-lead))", "", ", link: own", "must be chances that add up to 1")]
    [InlineData("@link\ndef own(lead): return 0.5 + 0 * lead", "estimators: mle-theory,", ", link: own", "holds only under the logistic link, and this grid has own.")]
    [InlineData("@graph\ndef own(n, p, rng): return np.reshape(list(__import__('os').urandom(40)), (2, 20)) % n", "", ", graph: own", "own gave different results")]
    [InlineData("@metric\ndef own(result): return result.truth", "metrics: own,", "", "must return one number")]
    [InlineData("@metric(stand_ins=True)\ndef own(result): return np.inf", "metrics: own,", "", "returned an infinity")]
    [InlineData("@graph\ndef erdos_renyi(n, p, rng): return [0], [1]", "", ", graph: erdos-renyi", "'erdos-renyi' is a built-in")]
    [InlineData("@metric\ndef gap(result): return 1", "", "", "cannot be named 'gap'")]
    [InlineData("@estimator\ndef own(data): return np.zeros(data.n), {'rounds': 3}", "estimators: own,", "", "the extra 'rounds', and the tables keep that name")]
    [InlineData("@estimator\ndef own(data): return np.zeros(data.n), {'=cmd': 3}", "estimators: own,", "", "a column's name is a letter")]
    [InlineData("@estimator\ndef own(data): return np.zeros(data.n), {'note': 'fine'}", "estimators: own,", "", "neither a number nor an array of numbers")]
    public void A_mistake_is_named_before_any_work(string code, string keys, string gridKeys, string message) => Assert.Contains(
        message,
        Assert.ThrowsAny<BadInputException>(() => Run("m.py", Imports + code, $"{keys} trials: 1, grid: {{n: 12, p: 1, L: 30, k: 2, delta: 1{gridKeys}}}")).Message,
        StringComparison.Ordinal);

    [Fact]
    public void No_column_of_the_tables_is_free_for_a_users_name()
    {
        var run = InlineStudy.Of($"{{trials: 1, grid: {{{Cell}}}}}");

        Assert.All(Row.Parse(run.SummaryCsv)[0].Columns.Concat(Row.Parse(run.TrialsCsv)[0].Columns), column => Assert.NotNull(Metric.ObjectionTo(column)));
    }

    private InlineStudy Run(string file, string code, string keys)
    {
        sandbox.Write(file, code);
        return InlineStudy.OfFile(sandbox.Write("s.yaml", $"{{code: {file}, {keys}}}"));
    }
}
