using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TopK.Reports;
using TopK.Studies.Files;

namespace TopK.Tests.Studies;

public class StudyFileTests
{
    private const string Clean = """
        name: étude
        trials: 50
        grid:
          n: 200
          p: 0.001e2
          L: 10
          delta: [0.1, 0.2]
          k: 10
        """;

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Encodings_and_CRLF_do_not_matter(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.ReplaceLineEndings("\r\n"))];
        Assert.Equal(StudyOf(Clean), StudyFile.Load("study.yaml", new MemoryStream(bytes)).Parse());
    }

    [Theory]
    [InlineData("{\n\t\"name\": \"\\u00e9tude\",\n\t\"trials\": 5e1,\n\t\"grid\": {\"n\":200,\"p\":1E-1,\"L\":10,\"delta\":[0.10,0.2],\"k\":10}\n}")]
    [InlineData("---\nNAME: étude\nTrials:\u00A0'50'\nGRID: {N: 2_00, P: .1, l: 10.0, Delta: {From: 0.1, TO: 0.2, step: 0.1}, K: 10, Adversary: NONE}\n...\n")]
    [InlineData("name: étude\ntrials: 50\nestimators: [MLE_ER, mle, Weighted MLE]\ngrid:\n- <<: {n: 200, p: 0.5}\n  p: 0.1\n  L: &ten 10\n  delta: [0.1, 0.2, 0.1]\n  k: *ten")]
    [InlineData("{name: étude, trials: 50, grid: {n: 200, p: &tenth 0.1, L: &ten 10, delta: [*tenth, 0.2], k: *ten}}")]
    public void Other_spellings_give_the_same_study(string text) => Assert.Equal(StudyOf(Clean), StudyOf(text));

    [Theory]
    [InlineData("{from: 0.1, to: 0.3, step: 0.1}", "0.1 0.2 0.3")]
    [InlineData("{from: 0, to: 1, step: 0.3}", "0 0.3 0.6 0.9")]
    [InlineData("{from: 0, to: 1, count: 5}", "0 0.25 0.5 0.75 1")]
    [InlineData("{from: 1e-3, to: 1, count: 4, scale: log}", "0.001 0.01 0.1 1")]
    [InlineData("[2, {from: 3, to: 4, step: 1}]", "2 3 4")]
    public void Ranges_are_decimal_and_include_their_end(string range, string values) =>
        Assert.Equal(values.Split(' '), StudyOf(Clean.Replace("[0.1, 0.2]", range, StringComparison.Ordinal)).ToData().Grids[0].ValuesOf("delta"));

    [Fact]
    public void Kinds_and_parameters_are_crossed() => Assert.Equal(
        ["linear:kappa=3", "linear", "three-level:kappa=3", "three-level"],
        StudyOf($"{Clean}\n  scores: {{kind: [linear, three-level], kappa: [3, 10]}}").ToData().Grids[0].ValuesOf("scores"));

    [Fact]
    public void Grids_form_a_union_and_a_log_factor_follows_n()
    {
        var study = new Study(StudyOf("""
            trials: 1
            estimators: mle
            grid:
              - {n: [1000, 100], p: {log-factor: 2}, L: {from: 1, to: 2, count: 9, scale: log}, delta: 1, k: 1}
              - {n: 100, p: 0.0921034, L: 2, delta: 1, k: 1, estimators: mle-er}
            """));

        Assert.Equal(
            [(100, 0.0921034m, 1, 1), (100, 0.0921034m, 2, 2), (1000, 0.0138155m, 1, 1), (1000, 0.0138155m, 2, 1)],
            study.Points.Select(point => (point.Cell.N, point.Cell.P, point.Cell.L, point.Estimators.Length)));
    }

    [Theory]
    [InlineData("k: 10", "k: [5,!!e-level]", "study.yaml:8: This is not valid YAML or JSON: a value that starts with ! is read as a tag. Put it in quotes.")]
    [InlineData("trials: 50", "trails: 50", "study.yaml:2: Unknown key 'trails'. Did you mean 'trials'?")]
    [InlineData("  k: 10", "  k: 10\n  K: 5", "study.yaml:9: The key 'k' is repeated; it is first given on line 8.")]
    [InlineData("k: 10", "k: [5, 200]", "study.yaml:8: 'k' must be less than 'n', but the grid has k = 200 and n = 200.")]
    [InlineData("0.001e2", "0", "study.yaml:5: With p = 0 and no adversary")]
    [InlineData("0.001e2", "1.5", "study.yaml:5: 'p' must lie in [0, 1], not 1.5.")]
    [InlineData("0.001e2", "0,25", "study.yaml:5: 'p' must be a number, not '0,25'. Decimals take a point")]
    [InlineData("0.001e2", ".nan", "study.yaml:5: 'p' must be a number")]
    [InlineData("0.001e2", "0.001", "study.yaml:5: At n = 200 and p = 0.001 the degree cap is 0")]
    [InlineData("0.001e2", "{log-factor: 50}", "study.yaml:5: At n = 200 this log-factor gives p = 1.32458")]
    [InlineData("0.001e2", "[0.1, {log-factor: 2}]", "study.yaml:5: A log-factor must be the whole value of 'p'")]
    [InlineData("[0.1, 0.2]", "[]", "study.yaml:7: 'delta' is an empty list")]
    [InlineData("[0.1, 0.2]", "1e-40", "study.yaml:7: 'delta' is '1e-40', which is too large or too small.")]
    [InlineData("[0.1, 0.2]", "{from: 2, to: 1, step: 1}", "study.yaml:7: The range of 'delta' is empty")]
    [InlineData("[0.1, 0.2]", "{from: 0, to: 1, step: 0}", "study.yaml:7: 'step' must lie in (0,")]
    [InlineData("[0.1, 0.2]", "{from: 0, to: 1, step: 1e-27}", "study.yaml:7: 'delta' has more than 10,000 values")]
    [InlineData("[0.1, 0.2]", "[0.1, 0.2", "This is not valid YAML or JSON")]
    [InlineData("L: 10", "L: 2.5", "study.yaml:6: 'L' must be a whole number from 1 to 1000000000, not 2.5.")]
    [InlineData("L: 10", "L:", "study.yaml:6: 'L' has no value.")]
    [InlineData("  L: 10", "\tL: 10", "study.yaml:6: This line is indented with a tab. Indent with spaces, not tabs.")]
    [InlineData("  n: 200", "\tn: 200", "study.yaml:4: This line is indented with a tab.")]
    [InlineData("  k: 10", "\n\n  \tk: 10", "study.yaml:10: This line is indented with a tab.")]
    [InlineData("\n  ", "\n\t", "study.yaml:4: This line is indented with a tab.")]
    [InlineData("  L: 10\n", "", "study.yaml:4: A grid needs the key 'L'.")]
    [InlineData("k: 10", "k: 10\n  adversary: two-clique", "study.yaml:9: Unknown adversary 'two-clique'. Did you mean 'two-cliques'?")]
    [InlineData("trials: 50", "trials: 50\nestimators: [weighted]", "study.yaml:3: Unknown estimator 'weighted'. Did you mean 'weighted-mle'?")]
    [InlineData("trials: 50", "trials: 1e9", "study.yaml:2: 'trials' must be a whole number from 1 to 100000000")]
    [InlineData("n: 200", "n: 1e6", "study.yaml:4: At n = 1000000 and p = 0.1, with the adversary none, a graph has about 49,999,950,000 edges")]
    [InlineData("n: 200\n  p: 0.001e2", "n: {from: 100, to: 9999, step: 1}\n  p: {from: 0.1, to: 1, count: 9999}", "passes the limit of 100,000 cells")]
    [InlineData("k: 10", "k: 10\n  adversary: {kind: hubs, cuont: 3}", "study.yaml:9: Unknown key 'cuont'. Did you mean 'count'?")]
    [InlineData("k: 10", "k: 10\n  adversary: {kind: hubs, count: 300}", "study.yaml:9: hubs:count=300: 300 hubs need more than n = 200 items.")]
    [InlineData("k: 10", "k: 10\n  adversary: {kind: clusters, sizes: [1, 2], within: [1, 1, 1]}", "'within' has 3 values for 2 clusters")]
    [InlineData("k: 10", "k: 10\n  scores: {kind: linear, kappa: 1.1}", "study.yaml:9: linear:kappa=1.1: a gap of delta needs kappa of at least exp(delta)")]
    [InlineData("k: 10", "k: [10, 3]\n  scores: leaders", "study.yaml:9: leaders: the 3 leaders must be fewer than k = 3.")]
    [InlineData("k: 10", "k: 10\n  adversary: {kind: join, with-first: 201}", "study.yaml:9: join:with-first=201: there is no rank 201 among n = 200 items.")]
    [InlineData("k: 10", "k: 10\n  adversary: {kind: join, first: 5, last: 4}", "'first' is 5, which comes after 'last', 4.")]
    [InlineData("k: 10", "k: 10\n  adversary: {kind: join, last: 0}", "'last' must be a whole number from 1")]
    [InlineData("k: 10", "k: 10\n  link: [logistic, probit]\n  estimators: [mle, mle-theory]", "study.yaml:9: mle-theory holds only under the logistic link, and this grid has probit.")]
    [InlineData("trials: 50", "search: {over: L, from: 1, to: 9}", "study.yaml:6: The search is over 'L', so leave 'L' out of the grid.")]
    [InlineData("trials: 50", "search: {over: n, from: 1, to: 9}", "study.yaml:2: Unknown key to search over 'n'.")]
    [InlineData("trials: 50", "trials: 50\nsearch: {over: L, from: 1, to: 9}", "study.yaml:2: A search chooses its own trials")]
    [InlineData("étude", "\"a\\e[2Jb\"", "study.yaml:1: The name must be one line")]
    [InlineData("k: 10", "k: 10\n---\nname: other", "second document")]
    [InlineData(Clean, "# nothing", "study.yaml:1: The file is empty.")]
    [InlineData(Clean, "just text", "study.yaml:1: A study must be a map")]
    public void A_mistake_gets_its_line_and_cause(string right, string wrong, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => StudyOf(Clean.Replace(right, wrong, StringComparison.Ordinal))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("[", 400_000, "nested more than 12 levels")]
    [InlineData("- ", 20, "nested more than 12 levels")]
    [InlineData("#", 1_000_001, "at most 1,000,000 characters")]
    [InlineData("PK\u0003\u0004\0\0", 1, "not a text file")]
    public void A_file_past_a_limit_is_refused(string piece, int times, string message)
    {
        var stream = new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(piece, times))));
        Assert.Contains(message, Assert.Throws<BadInputException>(() => StudyFile.Load("big.yaml", stream).Parse()).Message, StringComparison.Ordinal);
    }

    /// <summary>Each file is a few kilobytes, and stands for millions of values. Allocation counts the work without a clock.</summary>
    [Theory]
    [InlineData("L: 1, estimators: {kind: regularized-mle, lambda: {from: 1, to: 2, count: 10000}}", "more than 1,000 estimators")]
    [InlineData("L: {from: 1, to: 1, count: 10000}", "repeats more than 200,000 values")]
    [InlineData("L: 1, adversary: {kind: hubs, count: {from: 1, to: 2, count: 10000}}", "repeats more than 200,000 values")]
    [InlineData("L: 1, adversary: [&a {kind: [&k none, MANY*k]}, MANY*a]", "With its aliases written out")]
    public void Aliases_and_ranges_cannot_multiply_the_work_of_reading(string keys, string message)
    {
        var grid = Regex.Replace(keys, @"MANY([^\]]+)", match => string.Join(", ", Enumerable.Repeat(match.Groups[1].Value, 400)));
        var text = $"trials: 1\ngrid: [&g {{n: 20, p: 1, k: 1, delta: 1, {grid}}}{string.Concat(Enumerable.Repeat(", *g", 500))}]";
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Assert.Throws<BadInputException>(() => StudyOf(text));

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Fact]
    public void A_code_page_is_harmless_in_a_comment_and_named_in_a_value()
    {
        static StudyDefinition Read(string text) => StudyFile.Load("study.yaml", new MemoryStream(Encoding.Latin1.GetBytes(text))).Parse();

        Assert.Equal("plain", Read(Clean.Replace("étude", "plain # étude", StringComparison.Ordinal)).Name);
        Assert.StartsWith("study.yaml:1: This value is not valid UTF-8.", Assert.Throws<BadInputException>(() => Read(Clean)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes_the_reader()
    {
        const string Marks = "[]{}:,-&*!|>'\"#%@?\t\n 0.e<";
        var starter = File.ReadAllText(RepositoryPath("src/Cli/Starters/starter.yaml"));
        var original = string.Join('\n', starter.Split('\n').Select(line => line.Split('#')[0].TrimEnd()));
        var random = new Random(1);
        var outcomes = Enumerable.Range(0, 3000).Select(_ =>
        {
            var at = random.Next(original.Length - 3);
            return Record.Exception(() => StudyOf(original.Remove(at, random.Next(3)).Insert(at, new string(random.GetItems(Marks.AsSpan(), random.Next(3))))));
        }).ToList();

        Assert.All(outcomes.OfType<Exception>(), error => Assert.Matches(@"^study\.yaml:\d+: ", Assert.IsType<BadInputException>(error).Message));
        Assert.Contains(null, outcomes);
    }

    [Theory]
    [InlineData("{seed: -7, trials: {min: 10, max: 20, half-width: 0.2}, grid: {n: 12, p: {log-factor: 2}, L: 2, delta: [1, 2], k: 1, estimators: mle}}")]
    [InlineData("{search: {over: p, from: 0.1, to: 1}, grid: {n: 12, L: 2, delta: 1, k: 1, adversary: [{kind: clusters, sizes: [1, 2]}, {kind: band, width: [2, 10]}]}}")]
    public void The_manifests_study_is_the_same_study(string study)
    {
        var run = new InlineStudy().Run(study, mostBatches: 1);
        using var stream = new MemoryStream();

        Manifest.Write(stream, run.Summary, []);

        Assert.Equal(run.Stored.Study.Definition, StudyOf(JsonNode.Parse(stream.ToArray())["study"].ToJsonString()));
    }
}
