using System.Text.RegularExpressions;

namespace TopK.Tests.Cli;

/// <summary>What <c>run</c> and <c>plan</c> say of the work that a store already has.</summary>
public sealed class StoredWorkTests : IDisposable
{
    private const string Grid = "trials: 50, grid: {n: 12, p: 0.8, L: [3, 30], k: 2, delta: 1}";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task An_added_estimator_or_metric_leaves_the_stored_fits_counted()
    {
        InlineStudy.Of($"{{name: s, estimators: [mle, borda], {Grid}}}").SaveTo(sandbox.PathOf("topk.db"));
        sandbox.Write("s.yaml", $"{{estimators: [mle, borda, rank-centrality], {Grid}}}");

        var plan = await sandbox.Succeed("plan", "s.yaml");
        var run = await sandbox.Succeed("run", "s.yaml");
        var finished = await sandbox.Succeed("plan", "s.yaml");
        var measured = await sandbox.Succeed("run", sandbox.Write("s.yaml", $"{{estimators: [mle, borda], metrics: kendall, {Grid}}}"));

        Assert.Matches("trials +100\n.*\nstored +200 fits. Time and storage are for the rest\n", plan.Out);
        Assert.Contains("s: 2 cells, 200 of 300 fits already stored.", run.Error, StringComparison.Ordinal);
        Assert.Matches("stored +all 300 fits(.*\n)+storage +about 0 ", finished.Out);
        Assert.Contains("200 of 200 fits already stored, of which 200 lack a metric.", measured.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_renamed_file_is_told_how_to_take_its_trials_along()
    {
        InlineStudy.Of($"{{name: old, {Grid}}}").SaveTo(sandbox.PathOf("topk.db"));
        sandbox.Write("new name.yaml", $"{{{Grid}}}");
        const string Command = "topk merge topk.db --study old --as 'new name'";

        Assert.Contains(Command, (await sandbox.Succeed("plan", "new name.yaml")).Error, StringComparison.Ordinal);
        Assert.Contains("--as other", (await sandbox.Succeed("run", sandbox.Write("other.yaml", $"{{{Grid}}}"))).Error, StringComparison.Ordinal);
        await sandbox.Succeed("merge", "topk.db", "--study", "old", "--as", "new name");
        var run = await sandbox.Succeed("run", "new name.yaml");

        Assert.Contains("100 of 100 trials already stored", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("topk merge", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plan_creates_no_store_and_says_why_one_is_of_no_use()
    {
        await sandbox.Succeed("plan", sandbox.Write("s.yaml", $"{{seed: 2, {Grid}}}"));
        Assert.Equal(["s.yaml"], Directory.GetFiles(sandbox.Folder).Select(Path.GetFileName));

        InlineStudy.Of($"{{name: s, seed: 3, {Grid}}}").SaveTo(sandbox.PathOf("topk.db"));
        var plan = await sandbox.Succeed("plan", "s.yaml");

        Assert.Matches("This plan is of a run from scratch.*\n +seed: 3 in the store, 2 in the file", plan.Error);
        Assert.DoesNotContain("stored", plan.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("two-level")]
    [InlineData("uniform")]
    public async Task A_plan_says_what_kept_estimates_take(string scores)
    {
        var study = $"keep: estimates, trials: 200, estimators: [mle, borda], grid: {{n: 300, p: 0.05, L: [3, 30], k: 2, delta: 1, scores: {scores}}}";

        var plan = await sandbox.Succeed("plan", sandbox.Write("s.yaml", $"{{{study}}}"));

        var megabytes = double.Parse(Regex.Match(plan.Out, "of which ([0-9.]+) MB for kept estimates").Groups[1].Value, CultureInfo.InvariantCulture);
        var stored = InlineStudy.Of($"{{{study}}}").Events.Sum(happened => happened.Recorded?.EstimateBytes ?? 0);
        Assert.InRange(1e6 * megabytes / stored, 0.85, 1.15);
    }

    [Fact]
    public async Task With_kept_estimates_a_new_metric_does_not_even_try_the_estimator()
    {
        Python.OfferTo(sandbox);
        sandbox.Write("mine.py", $"""
            import os
            from topk import estimator

            @estimator
            def noise(data):
                assert not os.path.exists(r"{sandbox.PathOf("forbidden")}")
                return data.rng.random(data.n)
            """);
        string With(string metrics) => sandbox.Write("s.yaml", $"{{code: mine.py, keep: estimates, estimators: noise, metrics: [{metrics}], {Grid}}}");
        await sandbox.Succeed("run", With("kendall"), "--store", "fresh.db", "--out", "fresh");
        await sandbox.Succeed("run", With("exact"));
        Assert.Contains("lack a metric that their kept estimates give", (await sandbox.Succeed("plan", With("kendall"))).Out, StringComparison.Ordinal);

        sandbox.Write("forbidden", "");
        await sandbox.Succeed("run", With("kendall"));

        Assert.Equal(sandbox.Read("fresh/summary.csv"), sandbox.Read("results/s/summary.csv"));
    }
}
