namespace TopK.Tests.Studies;

/// <summary>Running times are recorded, and touch nothing that is promised to repeat.</summary>
public sealed class TimingTests : IDisposable
{
    private const string Study = "trials: 6, estimators: [mle, weighted-mle, borda], grid: {n: 20, p: 0.5, L: [5, 10], k: 2, delta: 1, adversary: hubs}";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(Study)]
    [InlineData("trials: 3, estimators: [mle, weighted-mle], grid: {n: 10, graph: 'drawn:count=60:size=3', L: 2, k: 2, delta: 1}")]
    [InlineData("trials: 3, estimators: [mle, weighted-mle], grid: {n: 10, sampler: random, budget: 300, k: 2, delta: 1}")]
    public void Times_have_a_table_of_their_own_and_the_others_keep_their_bytes(string study)
    {
        var (plain, timed) = (InlineStudy.Of($"{{metrics: [linf], {study}}}"), InlineStudy.Of($"{{metrics: [seconds, linf], {study}}}"));

        Assert.Equal((plain.SummaryCsv, plain.TrialsCsv, plain.Table("paired.csv")), (timed.SummaryCsv, timed.TrialsCsv, timed.Table("paired.csv")));
        var times = Row.Parse(timed.Table("timing.csv"));
        Assert.Equal(Row.Parse(plain.SummaryCsv).Count, times.Count);
        Assert.All(times, row => Assert.True(row.Number("seconds") > 0));
        Assert.All(times, row => Assert.Equal(row["estimator"] == "weighted-mle", row.Number("total_seconds") > row.Number("seconds")));
    }

    [Fact]
    public void Two_runs_with_their_different_times_merge()
    {
        var (first, second) = (InlineStudy.Of($"{{metrics: [seconds], {Study}}}"), InlineStudy.Of($"{{metrics: [seconds], {Study}}}"));

        Assert.Equal(0, first.Merge([second]));
    }

    [Fact]
    public void A_success_cannot_depend_on_a_time()
    {
        var error = Assert.Throws<BadInputException>(() => StudyOf($"{{metrics: [seconds], success: seconds < 1, {Study}}}"));

        Assert.Contains("cannot depend on a running time", error.Message, StringComparison.Ordinal);
    }

    /// <summary>The estimator's pause is a lower bound on any machine.</summary>
    [Fact]
    public async Task Users_code_is_timed_and_passes_replay_and_the_check_of_stored_results()
    {
        RequireTime();
        Python.OfferTo(sandbox);
        sandbox.Write("slow.py", "import time, numpy\nfrom topk import estimator\n@estimator\ndef slow(data):\n    time.sleep(0.01)\n    return numpy.arange(data.n)");
        string Write(string keys) => sandbox.Write("s.yaml", $"{{code: slow.py, {keys}, estimators: slow, grid: {{n: 6, p: 1, L: 1, k: 2, delta: 1}}}}");

        await sandbox.Succeed("run", Write("trials: 4, metrics: [seconds]"));
        await sandbox.Succeed("run", Write("trials: 8, metrics: [seconds]"));
        await sandbox.Succeed("replay", "s", "--sample=3", "--allow-code");

        Assert.True(Row.Read(sandbox.PathOf("results/s/timing.csv")).Single().Number("seconds") >= 0.009);
        await sandbox.Succeed("run", Write("trials: 8, metrics: [exact]"));
        Assert.False(File.Exists(sandbox.PathOf("results/s/timing.csv")));
    }
}
