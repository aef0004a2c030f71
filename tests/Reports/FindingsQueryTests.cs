using System.Text.RegularExpressions;

namespace TopK.Tests.Reports;

public class FindingsQueryTests
{
    /// <summary>The response has a threshold of L = 8/Δ², and four times that under the adversary. weighted-mle loses half of what mle wins.</summary>
    [Fact]
    public async Task The_queries_behind_the_findings_recover_a_known_response()
    {
        Require(OnPath("sqlite3") is not null, "sqlite3");
        using var sandbox = new Sandbox();
        var searches = InlineStudy.Of(
            "{estimators: [mle, weighted-mle], search: {over: L, from: 1, to: 1e5}, grid: {n: 100, p: 0.5, k: 1, delta: [0.1, 0.2, 0.4], adversary: none}}", Response);
        var attacked = InlineStudy.Of(
            "{estimators: [mle, weighted-mle], search: {over: L, from: 1, to: 1e5}, grid: {n: 100, p: 0.5, k: 1, delta: 0.2, adversary: [none, band]}}", Response);
        var paired = InlineStudy.Of(
            "{estimators: [mle-er, mle, weighted-mle], metrics: [linf, l2, kendall, coverage], trials: 50, grid: {n: 9, p: 1, k: 1, delta: 1, L: [1, 8, 100000], link: probit}}",
            batch => Synthetic.Result(batch, (_, estimator, replicate) => estimator == "mle" || replicate % (estimator == "mle-er" ? 5 : 2) == 0));
        var queries = File.ReadAllText(RepositoryPath("studies/findings.sql"));
        foreach (var path in Regex.Matches(queries, @"results/\S+").Select(import => import.Value))
        {
            var table = Path.GetFileName(path);
            Directory.CreateDirectory(Path.GetDirectoryName(sandbox.PathOf(path)));
            sandbox.Write(path, (table switch { "slopes.csv" => searches, "thresholds.csv" => attacked, _ => paired }).Table(table));
        }

        var printed = (await sandbox.Launch(["sqlite3", "-bail"], input: queries).Finish()).Expect(0).Out;

        const string AboutFour = @"(3\.[6-9]|4\.[0-4])\d*";
        Assert.Matches($@"\nmle +0.5 +two-level +band +1 +0 +{AboutFour} +[\d.]+ +[\d.]+ +0 +{AboutFour} ", printed);
        Assert.Matches(@"\nweighted-mle +mle +3 +0 +3 +-0.5 +-0.5 ", printed);
        Assert.Matches(@"\nprobit +none +weighted-mle +0.5 ", printed);
        Assert.Matches(@"\n9 +8 +none +two-level +0.2 +1.0 +0.8 ", printed);
        Assert.Matches(@"\n9 +none +weighted-mle +0.5 +0 +-0.5 ", printed);
        Assert.Matches(@"\ndelta +none +-(1\.9|2\.0)", printed);
    }

    private static BatchResult Response(Batch batch) =>
        Synthetic.Response(cell => CoverageTests.Recovery(cell.L * (double)(cell.Delta * cell.Delta) / (cell.Adversary == "none" ? 8 : 32), 0.9))(batch);
}
