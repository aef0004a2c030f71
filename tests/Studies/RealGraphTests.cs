using TopK.Studies.Files;
using TopK.WorkerNode;

namespace TopK.Tests.Studies;

public sealed class RealGraphTests : IDisposable
{
    // a beat b three times in four, b and c are level, and d never won.
    private const string Votes = "x,y,wins_a,wins_b\na,b,3,1\nb,c,1,1\na,d,1,0\n";
    private const string File = "graph: {file: votes.csv, a: x, b: y}";

    private readonly Sandbox sandbox = new();

    public RealGraphTests() => sandbox.Write("votes.csv", Votes);

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_independent_answers_for_a_public_file_are_met()
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("TOPK_TEST_DATA") ?? "", "llmfao.csv");
        Assert.SkipUnless(System.IO.File.Exists(path), "It needs llmfao.csv in the folder that TOPK_TEST_DATA names.");

        var rows = Row.Parse(Run($"{{trials: 2000, estimators: mle, grid: {{graph: {{file: '{path}'}}, scores: fitted, L: [1, 4, 16], k: [1, 5]}}}}").SummaryCsv);

        Assert.All(Reference("design.csv").SelectMany(_ => Enumerable.Range(0, 2), (known, metric) => (known, metric == 0 ? "accuracy" : "exact")), check =>
        {
            var (known, metric) = check;
            var row = rows.Single(row => (row["L"], row["k"]) == (known["L"], known["k"]));
            TestContext.Current.TestOutputHelper.WriteLine($"L={row["L"]} k={row["k"]} {metric} {row[metric]} against {known[metric]}");
            Assert.Equal(known.Number(metric), row.Number(metric), 4 * double.Hypot(known.Number($"{metric}_se"), row.Number($"{metric}_se")) + 0.002);
        });
    }

    [Fact]
    public void A_file_without_outcomes_has_its_counts_too()
    {
        sandbox.Write("design.csv", "a,b,count\nx,y,16\ny,z,3\nz,y,2\nx,z,0\nu,v,100\n");

        var rows = Row.Parse(Run("{trials: 1, estimators: mle, grid: {graph: {file: design.csv, count: count}, L: 3, k: 1, delta: 1}}").TrialsCsv);

        Assert.Equal(("3", "21"), (rows[0]["n"], rows[0]["edges"]));
    }

    [Fact]
    public void Counts_multiply_L_and_theory_follows_them()
    {
        var rows = Row.Parse(Run($"{{trials: 3000, estimators: [mle, mle-theory], grid: {{{File}, scores: fitted, L: 10000, k: 1}}}}").TrialsCsv);

        // On a path the leads are independent, with variances 1/(cLσ(1 − σ)), and the centred scores' squares sum to 2/3 of theirs.
        var expected = 2.0 / 3 * (1 / (4e4 * 0.75 * 0.25) + 1 / (2e4 * 0.25));
        Assert.Equal(("3", "1.09861", "6"), (rows[0]["n"], rows[0]["delta"], rows[0]["edges"]));
        Assert.All(rows.GroupBy(row => row["estimator"]), own => Assert.Equal(1, own.Average(row => Math.Pow(row.Number("l2"), 2)) / expected, 0.08));
    }

    [Fact]
    public void A_bare_edge_list_is_ranked_anew_in_each_replicate_and_takes_adversaries_and_searches()
    {
        sandbox.Write("star.csv", "a,b\nhub,1\nhub,2\nhub,3\nhub,4\nx,y\n");
        const string Grid = "graph: star.csv, k: 1, delta: 1, adversary: {kind: join, first: 1}";

        var edges = Row.Parse(Run($"{{trials: 400, estimators: weighted-mle, grid: {{{Grid}, L: 9}}}}").TrialsCsv).CountBy(row => row["edges"]).ToDictionary();
        var search = Run($"{{search: {{over: L, from: 1, to: 1000, precision: 0.3}}, estimators: mle, grid: {{{Grid}}}}}");

        // Joining the strongest to everyone adds nothing just when it is the hub.
        Assert.Equal((2, 400), (edges.Count, edges["4"] + edges["7"]));
        Assert.InRange(edges["4"], 50, 110);
        Assert.Equal("ok", Row.Parse(search.Table("thresholds.csv")).Single()["status"]);
    }

    [Fact]
    public void The_files_form_is_no_part_of_its_identity_and_the_manifest_reads_back()
    {
        var text = $"{{trials: 1, grid: {{{File}, scores: [fitted, two-level], delta: 1, L: 1, k: 1}}}}";
        var study = Parse(text);
        Assert.Equal(study, Parse(StudyJson.Describe(study).ToJsonString()));

        sandbox.Write("votes.csv", "x;y;wins_a;wins_b\r\nc;b;1;1\r\nb;a;1;3\r\n");
        Assert.Equal(study.ToData().Grids, Parse(text).ToData().Grids);
        sandbox.Write("votes.csv", Votes + "a,b,1,0");
        Assert.NotEqual(study.ToData().Grids[0].ValuesOf("graph"), Parse(text).ToData().Grids[0].ValuesOf("graph"));
    }

    [Fact]
    public void The_readers_warnings_are_passed_on()
    {
        sandbox.Write("votes.csv", Votes + "a,A,1,1\nb,b,1,0\n");
        var notes = new List<string>();

        new StudyFile(sandbox.PathOf("s.yaml"), $"{{trials: 1, grid: {{{File}, delta: 1, L: 1, k: 1}}}}").Parse(new FileCache().ForReading(notes.Add, Cancellation));

        Assert.Matches("skipped 1 self-comparison.*'a' and 'A'", string.Join(' ', notes));
    }

    [Theory]
    [InlineData(File + ", n: 5, scores: fitted, L: 1, k: 1", "'graph' takes the place of 'n'")]
    [InlineData(File + ", delta: 1, scores: fitted, L: 1, k: 1", "'scores: fitted' takes the place of 'delta'")]
    [InlineData(File + ", scores: fitted, L: 1, k: 2", "places 2 and 3 have equal fitted scores")]
    [InlineData(File + ", scores: fitted, L: 1, k: 3", "'k' must be less than 'n'")]
    [InlineData(File + ", scores: fitted, L: 1e9, k: 1", "L can be at most 250,000,000")]
    [InlineData("n: 5, p: 1, delta: 1, scores: fitted, L: 1, k: 1", "needs a file of outcomes")]
    [InlineData("graph: nowhere.csv, delta: 1, L: 1, k: 1", "There is no file")]
    public void A_mistake_is_named(string grid, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Parse($"{{trials: 1, grid: {{{grid}}}}}")).Message, StringComparison.Ordinal);

    private StudyDefinition Parse(string text) => new StudyFile(sandbox.PathOf("s.yaml"), text).Parse(new FileCache().ForReading(_ => { }, Cancellation));

    private InlineStudy Run(string text)
    {
        var study = Parse(text);
        var files = FileCache.Of(study);
        return new InlineStudy(batch => BatchRunner.Run(batch, files, threads: 1, Cancellation)).Run(study);
    }
}
