using TopK.Algorithms.Ranking;

namespace TopK.Tests.Studies;

/// <summary>Coverage and width, of scores and of ranks, for built-in estimators and for users' own with the extra <c>se</c>.</summary>
public sealed class IntervalMetricTests : IDisposable
{
    private const string Cell = "n: 10, p: 1, L: 50, k: 3, delta: 1";
    private const string OfIntervals = "coverage, width, rank-coverage, rank-width, undecided";

    private static readonly Dictionary<string, string> Twins = new()
    {
        ["m.py"] = """
            import numpy as np
            from topk import estimator, metric
            @estimator(log_scale=True)
            def flat(data, error=0.5): return np.zeros(data.n), {"se": np.full(data.n, error)}
            @estimator(log_scale=True)
            def lazy(data): return np.zeros(data.n), {"se": 0.5}
            @metric
            def mean_error(result): return result.extras["se"].mean()
            """,
        ["M.cs"] = """
            class Flat(double error = 0.5) : ICustomEstimator { public bool IsLogScale => true;
              public double[] Estimate(ComparisonData d) { d.AddExtra("se", Enumerable.Repeat(error, d.N).ToArray()); return new double[d.N]; } }
            class Lazy : ICustomEstimator { public bool IsLogScale => true; public double[] Estimate(ComparisonData d) { d.AddExtra("se", 0.5); return new double[d.N]; } }
            class MeanError : ICustomMetric { public double Measure(ResultData r) => r.Extra("se").IsEmpty ? double.NaN : r.Extra("se").ToArray().Average(); }
            """,
    };

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    /// <summary>The centred truth is 0.7 for three items and −0.3 for seven, so 0 ± 1.96 × 0.2 holds the seven.</summary>
    [Theory]
    [InlineData("m.py")]
    [InlineData("M.cs")]
    public void An_estimators_own_errors_give_its_intervals_and_metrics_see_the_built_in_ones(string file)
    {
        var trials = Run(file, $"metrics: [{OfIntervals}, mean-error], estimators: ['flat:error=0.2', mle, borda]").ToLookup(row => row["estimator"]);

        Assert.All(trials["flat:error=0.2"], row =>
        {
            Assert.Equal(("0.7", "1", "9", "10"), (row["coverage"], row["rank_coverage"], row["rank_width"], row["undecided"]));
            Assert.Equal(2 * 1.959964 * 0.2, row.Number("width"), 1e-6);
        });
        Assert.All(trials["mle"], row => Assert.Equal(2 * 1.959964 * row.Number("mean_error"), row.Number("width"), 1e-6));
        Assert.All(trials["borda"], row => Assert.Equal("", row["width"] + row["undecided"] + row["mean_error"]));
        Assert.Equal([5, 5, 5], trials.Select(rows => rows.Count()));
    }

    [Theory]
    [InlineData("m.py")]
    [InlineData("M.cs")]
    public void Earlier_revisions_keep_their_empty_columns(string file)
    {
        var trials = Run(file, "revision: 2, metrics: [coverage, mean-error], estimators: [flat, mle]").ToLookup(row => row["estimator"]);

        Assert.Equal(("", ""), (trials["flat"].First()["coverage"], trials["mle"].First()["mean_error"]));
    }

    [Theory]
    [InlineData("lazy")]
    [InlineData("flat:error=-1")]
    public void Errors_that_cannot_be_the_items_are_refused(string estimator)
    {
        var trial = Run("M.cs", $"metrics: [width], estimators: '{estimator}'")[0];

        Assert.Contains("'se' must be an array of one standard error for each item", trial["cause"], StringComparison.Ordinal);
    }

    /// <summary>With equal scores on a complete graph, a centred score has the variance 4(n − 1)/(n²L).</summary>
    [Fact]
    public void Equal_scores_have_the_known_width_and_their_ranks_are_covered_95_times_in_100()
    {
        var row = Row.Parse(InlineStudy.Of($"{{trials: 1000, metrics: [{OfIntervals}], estimators: mle, grid: {{n: 8, p: 1, L: 200, k: 2, delta: 0.000001}}}}").SummaryCsv)[0];

        Assert.Equal(2 * 1.959964 * Math.Sqrt(4.0 * 7 / (64 * 200)), row.Number("width"), 2e-4);
        Assert.InRange(row.Number("rank_coverage"), 0.93, 0.975);
        Assert.InRange(row.Number("undecided"), 7.9, 8);
    }

    [Theory]
    [InlineData("p: 1")]
    [InlineData("graph: 'drawn:count=40:size=3'")]
    public void Enough_comparisons_decide_every_item_and_leave_the_tied_ones_their_ranks(string design)
    {
        var row = Row.Parse(InlineStudy.Of($"{{trials: 20, metrics: [{OfIntervals}], estimators: mle, grid: {{n: 6, {design}, L: 2000, k: 2, delta: 1}}}}").SummaryCsv)[0];

        Assert.Equal(0, row.Number("undecided"));
        Assert.Equal((2 * 1 + 4 * 3) / 6.0, row.Number("rank_width"), 0.1);
    }

    [Fact]
    public void Equal_scores_without_error_share_their_ranks() =>
        Assert.All(RankIntervals.ByItems(new double[9], new double[9]), range => Assert.Equal(new(1, 9), range));

    private List<Row> Run(string file, string keys)
    {
        sandbox.Write(file, Twins[file]);
        return Row.Parse(InlineStudy.OfFile(sandbox.Write("s.yaml", $"{{code: {file}, trials: 5, {keys}, grid: {{{Cell}}}}}")).TrialsCsv);
    }
}
