namespace TopK.Tests.WorkerNode;

/// <summary>Users' outcomes, counts and matrices, each against a twin that does without them.</summary>
public sealed class OwnOutcomeTests : IDisposable
{
    private const string Imports = "import numpy as np\nfrom topk import *\nfrom topk import outcomes\n";
    private const string Cell = "n: 12, p: 0.6, L: 6, k: 3, scores: linear";

    private static readonly Dictionary<string, string> Twins = new()
    {
        ["m.py"] = Imports + """
            @outcomes
            def split(data, truth, rng):
                half = data.count / 2
                return {"a": np.r_[data.a, data.b], "b": np.r_[data.b, data.a], "share": np.r_[data.share, 1 - data.share], "count": np.r_[half, half],
                        "ties": np.r_[data.ties, data.ties], "sum": np.tile(truth[data.a] + truth[data.b], 2),
                        "leads": {"lead": np.r_[truth[data.a] - truth[data.b], truth[data.b] - truth[data.a]]}, "items": {"truth": truth}}
            @estimator
            def audit(data):
                truth = data.items["truth"]
                a, b = truth[data.a], truth[data.b]
                return truth, {"off": abs(a - b - data.columns["lead"]).max() + abs(a + b - data.columns["sum"]).max() + abs(data.count - data.L * data.weight).max(),
                               "ahead": (a > b).mean(), "first": int(truth.argmax() == 0), "tied": data.ties.mean()}
            @graph
            def thrice(n, p, rng):
                a, b = np.triu_indices(n, 1)
                return np.r_[a, b], np.r_[b, a], np.r_[np.full(len(a), 2), np.ones(len(a))]
            @adversary
            def pile(graph, rng): return [0], [1], [50]
            @scores
            def rising(n): return np.arange(n) * np.log(10) / (n - 1)
            @scores
            def table(n, rng):
                theta = rng.permutation(n) * np.log(10) / (n - 1)
                return 1 / (1 + np.exp(theta[None] - theta[:, None]))
            """,
        ["M.cs"] = """
            class Split : ICustomOutcomes { public OutcomeRows Observe(ComparisonData d, double[] truth, Random r) {
              int[] a = [.. d.A, .. d.B], b = [.. d.B, .. d.A];
              return new(a, b, [.. d.Share, .. d.Share.ToArray().Select(s => 1 - s)]) {
                Count = [.. ((double[])[.. d.Count, .. d.Count]).Select(c => c / 2)], Ties = [.. d.Ties, .. d.Ties], Items = { ["truth"] = truth },
                Columns = { ["sum"] = [.. a.Zip(b, (i, j) => truth[i] + truth[j])] }, Leads = { ["lead"] = [.. a.Zip(b, (i, j) => truth[i] - truth[j])] } }; } }
            class Audit : ICustomEstimator { public double[] Estimate(ComparisonData d) {
              var truth = d.Items("truth").ToArray(); double off = 0, ahead = 0;
              for (var e = 0; e < d.A.Length; e++) { var (a, b) = (truth[d.A[e]], truth[d.B[e]]);
                off += Math.Abs(a - b - d.Column("lead")[e]) + Math.Abs(a + b - d.Column("sum")[e]) + Math.Abs(d.Count[e] - d.L * d.Weight[e]); ahead += a > b ? 1 : 0; }
              d.AddExtra("off", off); d.AddExtra("ahead", ahead / d.A.Length); d.AddExtra("first", truth[0] == truth.Max() ? 1 : 0); d.AddExtra("tied", d.Ties.ToArray().Average());
              return truth; } }
            class Thrice : ICustomCountedGraph { public IEnumerable<(int, int, int)> Edges(int n, double p, Random r) =>
              from a in Enumerable.Range(0, n) from b in Enumerable.Range(0, n) select (a, b, a < b ? 2 : 1); }
            class Pile : ICustomCountedAdversary { public IEnumerable<(int, int, int)> AddEdges(GraphData g, Random r) => [(0, 1, 50)]; }
            class Rising : ICustomTruth { public double[] Scores(int n, Random r) => [.. Enumerable.Range(0, n).Select(i => i * Math.Log(10) / (n - 1))]; }
            class Table : ICustomChances { public double[][] Chances(int n, Random r) {
              var theta = new Rising().Scores(n, r); r.Shuffle(theta);
              return [.. theta.Select(own => theta.Select(other => 1 / (1 + Math.Exp(other - own))).ToArray())]; } }
            """,
    };

    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Files => [.. Twins.Keys];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void Built_in_estimators_pool_the_rows_and_share_the_graphs_weights(string file)
    {
        var rows = Row.Parse(Run(file, $"""
            trials: 6, estimators: [mle-er, mle, weighted-mle, rank-centrality, regularized-mle, "mle:model=davidson"], metrics: [l2, coverage],
            grid: {"{"}n: 30, p: 0.2, L: 6, k: 3, scores: linear, link: davidson, adversary: two-cliques, outcomes: [honest, split]{"}"}
            """).TrialsCsv).ToLookup(row => row["outcomes"], row => $"{row["status"]} {row["accuracy"]} {Rounded(row["l2"])} {Rounded(row["coverage"])}");

        Assert.Equal(rows["honest"], rows["split"]);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void Columns_follow_their_rows_and_items_whose_order_tells_nothing(string file)
    {
        var row = Row.Parse(Run(file, $"trials: 300, estimators: audit, grid: {{{Cell}, link: davidson, outcomes: split}}").SummaryCsv).Single();

        Assert.Equal((1, 0), (row.Number("exact"), Math.Round(row.Number("off"), 9)));
        Assert.Equal(0.5, row.Number("ahead"), 4 * row.Number("ahead_se"));
        Assert.Equal(1 / 12.0, row.Number("first"), 4 * row.Number("first_se"));
        Assert.InRange(row.Number("tied"), 0.28, 0.33);
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void Counts_scores_and_a_matrix_act_as_their_plain_twins(string file)
    {
        var rows = Row.Parse(Run(file, """
            trials: 400, estimators: [mle, weighted-mle], metrics: [kendall, l2, graph], grid: [
              {n: 8, p: 1, L: 6, k: 2, scores: [linear, rising, table]},
              {n: 8, p: 1, L: 2, k: 2, scores: linear, graph: thrice},
              {n: 8, p: 1, L: 6, k: 2, scores: linear, adversary: pile, estimators: mle-er}]
            """).SummaryCsv);

        Assert.All(rows, row => Assert.Equal(rows[0].Number("kendall"), row.Number("kendall"), 6 * row.Number("kendall_se")));
        Assert.All(rows, row => Assert.Equal(row["scores"] == "table", row["l2"].Length == 0));
        Assert.All(rows, row => Assert.Equal(row["graph"] == "thrice" ? 84 : 28, row.Number("edges")));
    }

    [Fact]
    public void Pairs_that_outcomes_pile_on_are_reweighted()
    {
        var rows = Row.Parse(Run("e.py", $"trials: 5, estimators: [heaviest, heaviest-weighted], grid: {{{Cell}, outcomes: piled}}", Imports + """
            @outcomes
            def piled(data, truth, rng): return {"a": np.r_[data.a, 0], "b": np.r_[data.b, 1], "share": np.r_[data.share, 0.5], "count": np.r_[data.count, 6000]}
            def degrees(data): return np.zeros(data.n), {"most": np.bincount(np.r_[data.a, data.b], np.tile(data.weight, 2)).max()}
            @estimator
            def heaviest(data): return degrees(data)
            @estimator(graph="reweighted")
            def heaviest_weighted(data): return degrees(data)
            """).SummaryCsv);

        Assert.InRange(rows[0].Number("most"), 1000, 1011);
        Assert.InRange(rows[1].Number("most"), 8, 18);
    }

    /// <summary>In the first two examples an estimator beats the plain MLE, and the last two harm it.</summary>
    [Theory]
    [InlineData("outcomes: margins", "least-squares", "outcomes: margins", "mle")]
    [InlineData("outcomes: covariates", "by-covariate", "outcomes: covariates", "mle")]
    [InlineData("outcomes: honest", "mle", "outcomes: stuffed", "mle")]
    [InlineData("scores: 'cyclic:spin=0'", "mle", "scores: 'cyclic:spin=0.35'", "mle")]
    public void The_examples_show_what_they_are_about(string better, string itsEstimator, string worse, string otherEstimator)
    {
        double Kendall(string keys, string estimator) => Row.Parse(Run(
            "beyond.py",
            $"trials: 150, metrics: kendall, estimators: {estimator}, grid: {{n: 20, p: 0.3, L: 20, {(keys.StartsWith('s') ? "" : "scores: linear, ")}{keys}}}",
            File.ReadAllText(RepositoryPath("studies/beyond.py"))).SummaryCsv).Single().Number("kendall");

        Assert.InRange(Kendall(better, itsEstimator) - Kendall(worse, otherEstimator), 0.03, 1);
    }

    [Fact]
    public void The_table_of_Jin_and_others_is_met()
    {
        (string Setting, double[] Tau)[] published =
            [("seen=0.8:others=0.25", [0.680, 0.768, 0.813]), ("seen=0.8:others=2.5", [0.885, 0.911, 0.926]), ("seen=0.4:others=1", [0.708, 0.769, 0.799])];

        var rows = Row.Parse(InlineStudy.OfFile(RepositoryPath("studies/judges.yaml")).SummaryCsv).ToDictionary(row => row["outcomes"], row => row.Number("kendall"));

        Assert.All(published, line => Assert.All(line.Tau.Zip(["2.5", "5", "10"]), entry => Assert.Equal(
            entry.First, rows[$"judges:{line.Setting.Replace(":", $":sharp={entry.Second}:", StringComparison.Ordinal)}"], 0.02)));
    }

    [Theory]
    [InlineData("@outcomes\ndef own(data, truth, rng): return data.share", "outcomes", "must return a dict with the keys")]
    [InlineData("@outcomes\ndef own(data, truth, rng): return {'a': data.a, 'b': data.a, 'share': 1}", "outcomes", "two different items")]
    [InlineData("@outcomes\ndef own(data, truth, rng): return {'a': data.a, 'b': data.b, 'share': 2}", "outcomes", "the share 2 in row 0")]
    [InlineData("@outcomes\ndef own(data, truth, rng): return {'a': data.a, 'b': data.b, 'share': 1, 'count': 0.5}", "outcomes", "the count 0.5 in row 0")]
    [InlineData("@outcomes\ndef own(data, truth, rng): return {'a': data.a, 'b': data.b, 'share': 1, 'ties': 1}", "outcomes", "a tie is half a win")]
    [InlineData("@outcomes\ndef own(data, truth, rng): return {'a': data.a, 'b': data.b, 'share': 1, 'items': {'x': [1]}}", "outcomes", "1 values of 'x'")]
    [InlineData("@outcomes\ndef own(data, truth, rng): return {'a': data.a, 'b': data.b, 'share': data.share, 'by': data.share - 0.5}", "outcomes", "among the 'leads'")]
    [InlineData("@graph\ndef own(n, p, rng): return [0, 1, 2], [1, 2, 3], -1", "graph", "the count -1")]
    [InlineData("@graph\ndef own(n, p, rng): return (0, 1), (1, 2), (2, 3)", "graph", "Split a list of pairs")]
    [InlineData("@scores\ndef own(n): return np.full((n, n), 0.6)", "scores", "add up to 1")]
    [InlineData("@scores\ndef own(n): return np.full((n, n), 0.5)", "scores", "no true top 3")]
    [InlineData("@scores\ndef own(n, k, delta): return np.zeros(n)", "scores", "takes delta, and the grid has no 'delta'")]
    public void A_mistake_is_named_with_its_line_before_any_work(string code, string key, string cause)
    {
        var others = key == "scores" ? "" : ", scores: linear";

        var error = Assert.Throws<BadInputException>(() => Check(Imports + code, $"trials: 1, grid: {{n: 12, p: 0.9, L: 7, k: 3, {key}: own{others}}}"));

        Assert.Matches("^m.py:[45]: own ", error.Message);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task They_work_with_plan_replay_resuming_and_merging()
    {
        Python.OfferTo(sandbox);
        sandbox.Write("m.py", Twins["m.py"]);
        string Study(int trials) => sandbox.Write(
            "s.yaml", $"{{code: m.py, trials: {trials}, success: 'linf < 1', estimators: [weighted-mle, audit], grid: {{n: 12, L: [2, 8], scores: rising, graph: 'drawn:count=10*n', outcomes: split}}}}");

        await sandbox.Succeed("plan", Study(4));
        await sandbox.Succeed("run", Study(4), "--store", "half.db");
        await sandbox.Succeed("merge", "half.db", "--store", "merged.db");
        var rest = await sandbox.Succeed("run", Study(9), "--store", "merged.db", "--out", "merged");
        await sandbox.Succeed("run", Study(9), "--out", "fresh");
        var replay = await sandbox.Succeed("replay", "s", "--sample", "6", "--allow-code");

        Assert.Contains("Computed 10 trials", rest.Error, StringComparison.Ordinal);
        Assert.Equal(sandbox.Read("fresh/summary.csv"), sandbox.Read("merged/summary.csv"));
        Assert.Contains("6 of 6 trials equal", replay.Out + replay.Error, StringComparison.Ordinal);
    }

    private static string Rounded(string number) => number.Length == 0 ? "" : Words.Number(double.Parse(number, CultureInfo.InvariantCulture), "0.00000");

    private void Check(string code, string keys)
    {
        sandbox.Write("m.py", code);
        var (study, files) = InlineStudy.Load(sandbox.Write("s.yaml", $"{{code: m.py, {keys}}}"));
        using (files)
        {
            new TopK.WorkerNode.Code.CodeCheck(new(new(study), null), files, Cancellation).Run();
        }
    }

    private InlineStudy Run(string file, string keys, string code = null)
    {
        sandbox.Write(file, code ?? Twins[file]);
        return InlineStudy.OfFile(sandbox.Write("s.yaml", $"{{code: {file}, {keys}}}"));
    }
}
