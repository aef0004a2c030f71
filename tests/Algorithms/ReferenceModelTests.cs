namespace TopK.Tests.Algorithms;

/// <summary>The links, <c>leaders</c>, <c>join</c> and the Gaussian limits against NumPy's (bench/peers/models.py).</summary>
public class ReferenceModelTests
{
    private static readonly string[] Settings = ["n", "p", "L", "delta", "k", "adversary", "scores", "link"];

    /// <summary>TOPK_TEST_TRIALS=2000 matches the reference's own precision.</summary>
    [Fact]
    public void Accuracy_and_exact_recovery_match_the_independent_ones()
    {
        var trials = Environment.GetEnvironmentVariable("TOPK_TEST_TRIALS") ?? "500";
        foreach (var known in Reference("models.csv"))
        {
            var row = Row.Parse(InlineStudy.Of($"{{trials: {trials}, {StudyKeys(known)}}}").SummaryCsv).Single();
            foreach (var column in new[] { "accuracy", "exact" })
            {
                var allowed = 4 * double.Hypot(known.Number($"{column}_se"), row.Number($"{column}_se")) + 0.002;
                TestContext.Current.TestOutputHelper.WriteLine($"{StudyKeys(known)}: {column} {row[column]} against {known[column]}, allowed {allowed:F4}");
                Assert.Equal(known.Number(column), row.Number(column), allowed);
            }
        }
    }

    [Fact]
    public void Searches_over_theory_find_the_independent_thresholds()
    {
        RequireTime();
        foreach (var known in Reference("theory.csv"))
        {
            var found = InlineStudy.Of($"{{search: {{over: L, from: 10, to: 2000, target: {known["target"]}, precision: 0.025}}, {StudyKeys(known)}}}").Summary.Thresholds.Single();

            TestContext.Current.TestOutputHelper.WriteLine($"{StudyKeys(known)}: {found.Value:F1} against {known["threshold"]}");
            Assert.Equal(1, found.Value / known.Number("threshold"), 0.05);
        }
    }

    /// <summary>The reference has no weighted estimator, so each limit is also held to the estimator that it predicts.</summary>
    [Theory]
    [InlineData("mle-er")]
    [InlineData("mle")]
    [InlineData("weighted-mle")]
    [InlineData("rank-centrality")]
    [InlineData("weighted-rank-centrality")]
    public void At_a_large_L_the_limit_has_the_errors_of_its_estimator(string estimator)
    {
        const string Grid = "n: 30, p: 0.3, L: 1e6, k: 5, delta: 0.01, adversary: {kind: join, last: 8}, scores: {kind: leaders, kappa: 30}";
        var rows = InlineStudy.Of($"{{trials: 400, estimators: [{estimator}, {estimator}-theory], grid: {{{Grid}}}}}").Summary.Rows;

        Assert.Equal(rows[0].Of("l2").Value, rows[1].Of("l2").Value, 4 * double.Hypot(rows[0].Of("l2").StandardError, rows[1].Of("l2").StandardError));
        Assert.Equal(rows[0].Of("linf").Value, rows[1].Of("linf").Value, 4 * double.Hypot(rows[0].Of("linf").StandardError, rows[1].Of("linf").StandardError));
        Assert.Equal(rows[0].Gap.Value, rows[1].Gap.Value);
    }

    [Fact]
    public void A_disconnected_graph_has_no_limit()
    {
        var rows = InlineStudy.Of("{trials: 200, estimators: [mle, mle-theory], grid: {n: 20, p: 0.15, L: 1e4, k: 2, delta: 1}}").Summary.Rows;

        Assert.InRange(rows[1].NoMle, 50, 190);
        Assert.Equal((rows[0].NoMle, 0), (rows[1].NoMle, rows[1].Failed));
    }

    private static string StudyKeys(Row known) =>
        $"estimators: {known["estimator"]}, grid: {{{string.Join(", ", Settings.Intersect(known.Columns).Select(key => $"{key}: '{known[key]}'"))}}}";
}
