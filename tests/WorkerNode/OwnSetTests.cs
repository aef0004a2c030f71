namespace TopK.Tests.WorkerNode;

/// <summary>Users' graphs and adversaries of sets, and their estimators of rankings, each against a built-in twin.</summary>
public sealed class OwnSetTests : IDisposable
{
    private const string Imports = "import itertools\nimport numpy as np\nfrom topk import *\n";

    private static readonly Dictionary<string, string> Twins = new()
    {
        ["m.py"] = Imports + """
            @graph
            def mixed(n, p, rng): return {"sets": [*itertools.combinations(range(n), 3), {0, 1}, range(n)]}
            @adversary
            def again(graph, rng): return {"sets": [each for each in graph.sets if len(each) == 3]}
            @estimator
            def points(data):
                won, played = np.zeros(data.n), np.zeros(data.n)
                for items, places, times, weight in data.rankings:
                    below = np.arange(len(items))[::-1].astype(float)
                    below[places:] = below[places:].mean()
                    won[items] += weight * below / (len(items) - 1)
                    played[items] += weight
                rankings = data.rankings
                return won / played, {"seen": rankings.times.sum(), "entries": np.ma.count(rankings.items) - rankings.size.sum(), "pairs": data.count.sum()}
            @estimator
            def peek(data): return -np.bincount([each.items[-1] for each in data.rankings], minlength=data.n) + np.bincount([each.items[-2] for each in data.rankings], minlength=data.n)
            """,
        ["M.cs"] = """
            class Mixed : ICustomSetGraph { public IEnumerable<int[]> Sets(int n, double p, Random r) { var set = new int[3];
              for (set[0] = 0; set[0] < n; set[0]++) for (set[1] = set[0] + 1; set[1] < n; set[1]++) for (set[2] = set[1] + 1; set[2] < n; set[2]++) yield return set;
              yield return [0, 1]; yield return [.. Enumerable.Range(0, n)]; } }
            class Again : ICustomSetAdversary { public IEnumerable<int[]> AddSets(GraphData g, Random r) => g.Sets.Where(set => set.Length == 3); }
            class Points : ICustomEstimator { public double[] Estimate(ComparisonData d) { double[] won = new double[d.N], played = new double[d.N];
              foreach (var each in d.Rankings) for (var i = 0; i < each.Items.Length; i++) { double last = each.Items.Length - 1;
                won[each.Items[i]] += each.Weight * (i < each.Places ? last - i : (last - each.Places) / 2) / last; played[each.Items[i]] += each.Weight; }
              d.AddExtra("seen", d.Rankings.Sum(each => each.Count)); d.AddExtra("entries", 0); d.AddExtra("pairs", d.Count.ToArray().Sum());
              return [.. won.Zip(played, (a, b) => a / b)]; } }
            class Peek : ICustomEstimator { public double[] Estimate(ComparisonData d) { var scores = new double[d.N];
              foreach (var each in d.Rankings) { scores[each.Items[^1]]--; scores[each.Items[^2]]++; } return scores; } }
            """,
    };

    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Files => [.. Twins.Keys];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void Own_sets_of_mixed_sizes_are_ranked_and_an_estimator_gets_the_rankings(string file)
    {
        var rows = Row.Parse(Run(file, """
            trials: 5, estimators: [borda, points, weighted-mle], metrics: [kendall, graph], grid: [
              {n: 7, p: 1, L: [1, 40], k: 2, scores: linear, graph: mixed, adversary: again, places: [1, 6]},
              {n: 7, p: 1, L: 40, k: 2, scores: linear, places: 6}]
            """).TrialsCsv);

        List<Row> Of(string estimator) => rows.FindAll(row => row["estimator"] == estimator);
        Assert.All(rows, row => Assert.NotEqual("failed", row["status"]));
        Assert.All(Of("borda").Zip(Of("points")), pair => Assert.Equal(pair.First.Number("kendall"), pair.Second.Number("kendall"), 0.1));
        foreach (var row in Of("points"))
        {
            var (sets, pairs) = (row["graph"], row["places"]) switch { ("mixed", "1") => (72, 147), ("mixed", _) => (72, 232), _ => (21, 21) };
            Assert.Equal((sets, sets, pairs, 0), (row.Whole("edges"), row.Number("seen") / row.Whole("L"), row.Number("pairs") / row.Whole("L"), row.Number("entries")));
        }
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void The_order_of_the_unranked_rest_tells_nothing(string file)
    {
        var rows = Row.Parse(Run(file, "trials: 150, estimators: peek, metrics: [kendall], grid: {n: 8, p: 1, L: [1, 30], scores: linear, graph: sets, places: 1}").SummaryCsv);

        Assert.All(rows, row => Assert.Equal(0, row.Number("kendall"), 4 * row.Number("kendall_se")));
    }

    [Theory]
    [InlineData("{'sets': [[0, 1, 1]]}", "whose items must all differ")]
    [InlineData("{'sets': [[0, 1, n]]}", "whose items must all differ")]
    [InlineData("{'sets': [[0]]}", "a set of 1")]
    [InlineData("{'sets': [0, 1, 2]}", "list of lists")]
    [InlineData("{'sets': [[0, 1, 2.5]]}", "not a whole number")]
    [InlineData("{'sets': [[0, 1, 2]], 'count': [1, 2]}", "one number for each set")]
    [InlineData("{'sets': [[0, 1, 2]], 'counts': [2]}", "may have 'count'")]
    [InlineData("{'sets': [[0, 1, 2]]}", "logistic link")]
    public void A_set_that_cannot_be_ranked_is_refused_with_the_cause(string returned, string cause)
    {
        sandbox.Write("e.py", $"{Imports}@graph\ndef own(n, p, rng): return {returned}");
        var study = sandbox.Write("s.yaml", "{code: e.py, trials: 1, estimators: mle, grid: {n: 8, p: 1, L: 1, k: 2, delta: 1, graph: own, link: probit}}");

        Assert.Contains(cause, Assert.ThrowsAny<BadInputException>(() => InlineStudy.OfFile(study)).Message, StringComparison.Ordinal);
    }

    private InlineStudy Run(string file, string keys)
    {
        sandbox.Write(file, Twins[file]);
        return InlineStudy.OfFile(sandbox.Write("s.yaml", $"{{code: {file}, {keys}}}"));
    }
}
