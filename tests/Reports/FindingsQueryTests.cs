namespace TopK.Tests.Reports;

public class FindingsQueryTests
{
    /// <summary>The response has a threshold of L = 8/Δ², and four times that under the adversary. weighted-mle always loses to mle.</summary>
    [Fact]
    public async Task The_queries_behind_the_findings_recover_a_known_response()
    {
        Require(OnPath("sqlite3") is not null, "sqlite3");
        using var sandbox = new Sandbox();
        var campaign = InlineStudy.Of(
            "{estimators: [mle, weighted-mle], search: {over: L, from: 1, to: 1e5}, grid: {n: 100, p: 0.5, k: 1, delta: [0.1, 0.2, 0.4], adversary: [none, band]}}",
            Synthetic.Response(cell => CoverageTests.Recovery(cell.L * (double)(cell.Delta * cell.Delta) / (cell.Adversary == "none" ? 8 : 32), 0.9)));
        var paired = InlineStudy.Of(
            "{estimators: [mle, weighted-mle], trials: 50, grid: {n: 9, p: 1, k: 1, delta: 1, L: [1, 8, 32]}}",
            batch => Synthetic.Result(batch, (_, estimator, replicate) => estimator == "mle" || replicate % 2 == 0));
        foreach (var (run, path) in new[] { (campaign, "campaign/thresholds.csv"), (campaign, "campaign/slopes.csv"), (paired, "reweighting/paired.csv") })
        {
            Directory.CreateDirectory(Path.GetDirectoryName(sandbox.PathOf($"results/{path}")));
            sandbox.Write($"results/{path}", run.Table(Path.GetFileName(path)));
        }

        var printed = (await sandbox.Launch(["sqlite3", "-bail"], input: File.ReadAllText(RepositoryPath("studies/findings.sql"))).Finish()).Expect(0).Out;

        Assert.Matches(@"delta +mle +none +1 +-(1\.9|2\.0)", printed);
        Assert.Matches(@"\nmle +3 +0 +3 +0 +0", printed);
        Assert.Matches(@"accuracy +3 +3 +0 +1 +1 ", printed);
    }
}
