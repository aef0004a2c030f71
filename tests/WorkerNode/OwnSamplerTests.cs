namespace TopK.Tests.WorkerNode;

/// <summary>Users' samplers, and their metrics of what was observed.</summary>
public sealed class OwnSamplerTests : IDisposable
{
    private const string Imports = "import numpy as np\nfrom topk import *\nfrom topk import sampler\n";
    private const string Cell = "n: 6, k: 2, scores: linear";

    private static readonly Dictionary<string, string> Twins = new()
    {
        ["m.py"] = Imports + """
            @sampler
            def endless(arena):
                while True:
                    arena.compare(*arena.rng.choice(arena.n, 2, replace=False))
                    arena.compare(np.arange(1, arena.n), 0)
            @sampler(sees_truth=True)
            def cheat(arena):
                best, worst = arena.truth.argmax(), arena.truth.argmin()
                before = arena.data.count.sum()
                won = sum(arena.compare(worst, best) for _ in range(50)) + arena.compare([worst] * 50, best).sum()
                assert arena.data.count.sum() == before + 100 == before + arena.budget - arena.left
                return arena.truth if won < 50 else -arena.truth
            @sampler
            def guess(arena): return np.arange(arena.n)
            @metric(stand_ins=True)
            def surprise(result):
                d = result.data
                return d.count @ (d.share - result.chances[d.a, d.b]) / d.count.sum()
            @metric(stand_ins=True)
            def tied(result): return result.data.count @ result.data.ties / result.data.count.sum()
            @link
            def step(lead): return 0.5 + 0.3 * np.sign(lead)
            @scores
            def table(n): return 0.5 + 0.05 * (np.arange(n)[:, None] - np.arange(n))
            """,
        ["M.cs"] = """
            class Endless : ICustomSampler { public double[]? Sample(Arena a) { while (true) { var i = a.Random.Next(a.N); a.Compare(i, (i + a.Random.Next(1, a.N)) % a.N); } } }
            class Cheat : ICustomSampler { public bool SeesTruth => true; public double[]? Sample(Arena a) {
              var truth = a.Truth.ToArray(); int best = Array.IndexOf(truth, truth.Max()), worst = Array.IndexOf(truth, truth.Min());
              var before = a.Data.Count.ToArray().Sum(); var won = Enumerable.Range(0, 100).Count(_ => a.Compare(worst, best));
              return a.Data.Count.ToArray().Sum() == before + 100 && a.Budget - a.Left == 100 && won < 50 ? truth : null; } }
            class Guess : ICustomSampler { public double[]? Sample(Arena a) => [.. Enumerable.Range(0, a.N).Select(i => (double)i)]; }
            class Surprise : ICustomMetric { public bool MeasuresStandIns => true; public double Measure(ResultData r) { var d = r.Data;
              return Enumerable.Range(0, d.A.Length).Sum(e => d.Count[e] * (d.Share[e] - r.Chance(d.A[e], d.B[e]))) / d.Count.ToArray().Sum(); } }
            class Tied : ICustomMetric { public bool MeasuresStandIns => true; public double Measure(ResultData r) =>
              r.Data.Count.ToArray().Zip(r.Data.Ties.ToArray(), (c, t) => c * t).Sum() / r.Data.Count.ToArray().Sum(); }
            class Step : ICustomLink { public double WinChance(double lead) => 0.5 + 0.3 * Math.Sign(lead); }
            class Table : ICustomChances { public double[][] Chances(int n, Random r) =>
              [.. Enumerable.Range(0, n).Select(a => Enumerable.Range(0, n).Select(b => 0.5 + 0.05 * (a - b)).ToArray())]; }
            """,
    };

    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Files => [.. Twins.Keys];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void The_budget_ends_a_sampler_whose_outcomes_have_the_true_chances_under_every_link(string file)
    {
        var rows = Row.Parse(Run(file, Twins[file], $$"""
            trials: 30, estimators: borda, metrics: [surprise, tied], grid: [
              { {{Cell}}, sampler: &both [endless, random], budget: 1003, link: [logistic, probit, 'lapse:rate=0.5', davidson, step] },
              {n: 6, k: 2, scores: table, sampler: *both, budget: 1003}]
            """).SummaryCsv);

        Assert.Equal(12, rows.Count);
        Assert.All(rows, row => Assert.Equal((1003, 0), (row.Number("sampled"), row.Number("sampled_se"))));
        Assert.All(rows, row => Assert.Equal(0, row.Number("surprise"), 4 * row.Number("surprise_se")));
        Assert.All(rows, row => Assert.Equal(row["link"] == "davidson" ? 0.295 : 0, row.Number("tied"), row["link"] == "davidson" ? 0.015 : 0));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void A_sampler_sees_the_graphs_outcomes_and_the_truth_only_if_it_says_so(string file)
    {
        var rows = Row.Parse(Run(file, Twins[file], $"trials: 200, estimators: sampler, grid: {{{Cell}, p: 1, L: 3, sampler: [cheat, guess], budget: 500}}").SummaryCsv);

        Assert.Equal((1, 100), (rows[0].Number("exact"), rows[0].Number("sampled")));
        Assert.Equal(1 / 3.0, rows[1].Number("accuracy"), 4 * rows[1].Number("accuracy_se"));
    }

    [Theory]
    [InlineData("e.py", "arena.compare(2, 2)", "compared 2 with 2")]
    [InlineData("e.py", "arena.compare([0, 1], [1, -1])", "compared 1 with -1")]
    [InlineData("e.py", "arena.compare(0, arena.n)", "two different items")]
    [InlineData("e.py", "arena.compare(0.0, 1.0)", "as integers")]
    [InlineData("e.py", "return arena.truth", "sees_truth=True")]
    [InlineData("e.py", "return [1]", "returned 1 numbers")]
    [InlineData("e.py", "arena._left = 99; arena.compare([0] * 50, 1)", "own record")]
    [InlineData("e.py", "while True: pass", "code-timeout")]
    [InlineData("E.cs", "a.Compare(2, 2); return null;", "compared 2 with 2")]
    [InlineData("E.cs", "return a.Truth.ToArray();", "SeesTruth")]
    [InlineData("E.cs", "while (true) { try { a.Compare(0, 1); } catch (Exception) { } }", "code-timeout")]
    public void A_mistake_is_named_before_any_work(string file, string body, string cause)
    {
        var code = file == "e.py" ? $"{Imports}@sampler\ndef own(arena):\n    {body}" : $"class Own : ICustomSampler {{ public double[]? Sample(Arena a) {{ {body} }} }}";
        var seconds = cause == "code-timeout" ? 1 : 60;

        var error = Assert.Throws<BadInputException>(() => Run(file, code, $"code-timeout: {seconds}, trials: 1, grid: {{{Cell}, sampler: own, budget: 9}}"));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sampler_that_its_budget_ends_has_no_answer_and_the_other_estimators_go_on()
    {
        var rows = Row.Parse(Run("m.py", Twins["m.py"], $"trials: 2, estimators: [borda, sampler], grid: {{{Cell}, sampler: endless, budget: 50}}").TrialsCsv);

        Assert.All(rows, row => Assert.Equal(row["estimator"] == "sampler" ? "failed" : "ok", row["status"]));
    }

    private InlineStudy Run(string file, string code, string keys)
    {
        sandbox.Write(file, code);
        return InlineStudy.OfFile(sandbox.Write("s.yaml", $"{{code: {file}, {keys}}}"));
    }
}
