namespace TopK.Tests.WorkerNode;

/// <summary>Values must reach users' code, and come back from it, as they were meant, or with a warning.</summary>
public sealed class ValueFidelityTests : IDisposable
{
    private const string Imports = "import numpy as np\nfrom typing import *\nfrom topk import *\n";
    private const string Grid = "grid: {n: 12, p: 1, L: 1000, k: 3, delta: 1}";

    private static readonly Dictionary<string, string> WithArrays = new()
    {
        ["m.py"] = Imports + """
            @estimator
            def wins(data):
                won = np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)
                return won, {"leads": np.subtract.outer(won, won), "ends": np.c_[won - 1, won + 1], "top": np.argsort(-won)[:data.k]}
            @metric
            def off(r): return abs(r.extras["leads"] - np.subtract.outer(r.estimate, r.estimate)).max() + abs(r.extras["ends"][:, 1] - 1 - r.estimate).max()
            @metric
            def found(r): return np.isin(r.numbering[:r.k], r.extras["top"]).mean()
            @metric
            def naive(r): return np.mean(r.extras["top"] < r.k)
            @metric
            def typo(r): return r.extras["TOP"].mean()
            """,
        ["m.cs"] = """
            class Wins : ICustomEstimator { public double[] Estimate(ComparisonData d) {
              var won = new double[d.N];
              for (var e = 0; e < d.A.Length; e++) { won[d.A[e]] += d.Share[e]; won[d.B[e]] += 1 - d.Share[e]; }
              d.AddExtra("leads", [.. from a in won from b in won select a - b], [d.N, d.N]);
              d.AddExtra("top", [.. Enumerable.Range(0, d.N).OrderByDescending(i => won[i]).Take(d.K).Select(i => (double)i)]);
              return won; } }
            class Off : ICustomMetric { public double Measure(ResultData r) => Math.Abs(r.Extra("leads")[2 * r.Truth.Length + 7] - (r.Estimate[2] - r.Estimate[7])); }
            class Found : ICustomMetric { public double Measure(ResultData r) => r.Numbering[..r.K].ToArray().Average(i => r.Extra("top").Contains(i) ? 1.0 : 0); }
            class Naive : ICustomMetric { public double Measure(ResultData r) => r.Extra("top").ToArray().Average(i => i < r.K ? 1.0 : 0); }
            class Typo : ICustomMetric { public double Measure(ResultData r) => r.Extra("TOP").IsEmpty ? double.NaN : 1; }
            """,
    };

    private readonly Sandbox sandbox = new();

    public ValueFidelityTests() => Python.OfferTo(sandbox);

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("m.py", "")]
    [InlineData("m.cs", "")]
    [InlineData("m.py", "keep: estimates,")]
    public async Task Every_axis_of_items_is_put_in_order_and_what_cannot_be_gets_a_warning(string file, string keep)
    {
        sandbox.Write(file, WithArrays[file]);
        string Study(string metrics) => sandbox.Write("s.yaml", $"{{code: {file}, {keep} trials: 9, estimators: wins, metrics: [{metrics}], {Grid}}}");
        await sandbox.Succeed("run", Study("exact"));

        var run = await sandbox.Succeed("run", Study("off, found, naive, typo"));

        var row = Row.Read(sandbox.PathOf("results/s/summary.csv")).Single();
        Assert.Equal(0, row.Number("off"), 1e-12);
        Assert.Equal(1, row.Number("found"));
        Assert.Matches("9 trials of s warned: .* naive reads the extra 'top'", run.Error);
        Assert.DoesNotMatch("(off|found) reads", run.Error);
        Assert.All([run.Error, sandbox.Read("results/s/report.html")], text => Assert.Contains("No trial has a value of typo.", text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("edition: str")]
    [InlineData("edition: 'str'")]
    [InlineData("edition: Optional[str] = None")]
    [InlineData("edition: Literal['1.1', '1.10']")]
    public async Task A_hint_for_text_keeps_a_number_as_it_was_written(string parameter)
    {
        await RunEditions(parameter);

        var rows = Row.Read(sandbox.PathOf("results/s/summary.csv"));
        Assert.Equal([("rule:edition=1.1", "3"), ("rule:edition=1.10", "4")], rows.Select(row => (row["estimator"], row["letters"])));
    }

    [Fact]
    public async Task Without_a_hint_a_quoted_number_is_a_number_and_the_run_says_so() =>
        Assert.Contains("edition gets '1.1' as a number", (await RunEditions("edition")).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("[0, 1, 2, 1], [1, 2, 3, 0]", true)]
    [InlineData("[0, 1, 2, 1], [1, 2, 3, 3]", false)]
    public async Task A_graph_that_repeats_a_pair_gets_a_warning(string pairs, bool warns)
    {
        sandbox.Write("m.py", Imports + $"@graph\ndef own(n, p, rng): return {pairs}");

        var run = await sandbox.Succeed("run", sandbox.Write("s.yaml", "{code: m.py, trials: 2, grid: {n: 4, p: 1, L: 9, k: 1, delta: 1, graph: own}}"));

        Assert.Equal(warns, run.Error.Contains("2 trials of s warned: m.py:4: own returned a pair more than once", StringComparison.Ordinal));
    }

    private Task<Outcome> RunEditions(string parameter)
    {
        sandbox.Write("m.py", Imports + $"@estimator\ndef rule(data, {parameter}): return np.zeros(data.n), {{'letters': len(str(edition))}}");
        return sandbox.Succeed("run", sandbox.Write("s.yaml", $"{{code: m.py, trials: 2, estimators: {{kind: rule, edition: ['1.1', '1.10']}}, {Grid}}}"));
    }
}
