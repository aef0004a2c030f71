using System.Text.Json.Nodes;

namespace TopK.Tests.WorkerNode;

/// <summary>Code that depends on more than its inputs must not have its results pooled in silence.</summary>
public sealed class RecheckTests : ClusterTest
{
    private const string Refusal = "does not give a stored result again";

    private const string Wins = """
        import os, numpy as np
        from topk import estimator
        GAMES = {}
        def games(data): return np.maximum(np.bincount(np.r_[data.a, data.b], minlength=data.n), 1)
        @estimator
        def wins(data):
            won = np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)

        """;

    private const string ByVariable = Wins + "    return won / games(data) if os.environ.get('PER_GAME') else won\n";

    public RecheckTests() => Python.OfferTo(Sandbox);

    [Fact]
    public async Task A_cache_is_refused_before_any_work()
    {
        Sandbox.Write("m.py", Wins + "    return won / GAMES.setdefault(data.n, games(data))\n");

        var run = (await Sandbox.Run("run", StudyOf(200))).Expect(2);

        Assert.Contains("keep nothing between calls", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_cache_that_tiny_trials_do_not_show_fails_the_run_and_later_reports_until_the_code_is_mended()
    {
        Sandbox.Write("m.py", Wins + "    return won / (GAMES.setdefault(data.n, games(data)) if data.n > 12 else 1)\n");

        var run = (await Sandbox.Run("run", StudyOf(200))).Expect(1);

        Assert.Matches($"{Refusal}: wins at n=20.*such as a cache.*Any edit", run.Error);
        Assert.False(Directory.Exists(Sandbox.PathOf("results")));
        Assert.Contains(Refusal, (await Sandbox.Run("report", "s")).Expect(1).Error, StringComparison.Ordinal);
        Assert.Contains(Refusal, (await Sandbox.Succeed("status")).Out, StringComparison.Ordinal);
        (await Sandbox.Run("run", "s.yaml")).Expect(1);

        Sandbox.Write("m.py", Wins + "    return won / games(data)\n");
        await Sandbox.Succeed("run", "s.yaml");
        await Sandbox.Succeed("report", "s");
    }

    [Theory]
    [InlineData("m.py", ByVariable)]
    [InlineData("m.cs", """
        class Wins : ICustomEstimator { public double[] Estimate(ComparisonData d) {
          var won = new double[d.N];
          for (var e = 0; e < d.A.Length; e++) { won[d.A[e]] += d.Share[e]; won[d.B[e]] += 1 - d.Share[e]; }
          return System.Environment.GetEnvironmentVariable("PER_GAME") is null ? won : [.. won.Select(each => -each)]; } }
        """)]
    public async Task Under_another_variable_nothing_is_added_and_the_study_goes_on_once_that_is_undone(string file, string code)
    {
        Sandbox.Write(file, code);
        await Sandbox.Succeed("run", StudyOf(200, file));

        Sandbox.Environment["PER_GAME"] = "1";
        var (again, extended) = ((await Sandbox.Run("run", "s.yaml")).Expect(1), (await Sandbox.Run("run", StudyOf(400, file))).Expect(1));

        Assert.All([again, extended], run => Assert.Matches($"{Refusal}.*environment variable", run.Error));
        Assert.Equal(200, Sandbox.TrialsDone("s"));
        Sandbox.Environment.Remove("PER_GAME");
        await Sandbox.Succeed("run", "s.yaml");
        Assert.Equal(400, Sandbox.TrialsDone("s"));
    }

    [Fact]
    public async Task An_upgraded_package_is_named_and_so_is_the_BLAS()
    {
        void Install(string version, string result)
        {
            var site = Directory.CreateDirectory(Sandbox.PathOf($"{version}/site-packages/tallykit-{version}.dist-info")).Parent.FullName;
            File.WriteAllText(Path.Combine(site, "tallykit.py"), $"def tally(won, games): return {result}\n");
            Sandbox.Environment["PYTHONPATH"] = site;
        }

        Sandbox.Write("m.py", "import tallykit\n" + Wins + "    return tallykit.tally(won, games(data))\n");
        Install("1.0", "won");
        await Sandbox.Succeed("run", StudyOf(200));
        Install("2.0", "won / games");

        var run = (await Sandbox.Run("run", StudyOf(400))).Expect(1);

        Assert.Contains("It ran with packages tallykit 1.0, and now with packages tallykit 2.0.", run.Error, StringComparison.Ordinal);
        var manifest = JsonNode.Parse(Sandbox.Read("results/s/manifest.json"));
        Assert.Equal("""["tallykit 1.0"]""", manifest["packages"].ToJsonString());
        Assert.NotEmpty(manifest["blas"].AsArray());
    }

    [Fact]
    public async Task On_a_cluster_a_worker_that_computes_otherwise_gets_none_of_the_study()
    {
        var (listen, http) = (Ports.Loopback(), Ports.Loopback());
        Sandbox.Environment["TOPK_TOKEN"] = "a-token-that-is-long-enough";
        Sandbox.Write("m.py", ByVariable);
        await Sandbox.Succeed("run", StudyOf(200));
        await Coordinator(listen, http).Logged(TookOver);
        Node([.. Sandbox.Topk, "worker", "--seeds", listen, "--threads", "2", "--allow-code"], [new("PER_GAME", "1")]);

        await Sandbox.Succeed("run", StudyOf(400), "--server", http, "--detach");

        await Until(async () => (await Sandbox.Succeed("status", "--server", http)).Out.Contains(Refusal, StringComparison.Ordinal), () => "the refusal");
        Assert.Equal(200, Sandbox.TrialsDone("s"));
        Worker(listen, "--allow-code");
        await Sandbox.Succeed("run", "s.yaml", "--server", http);
        Assert.Equal(InlineStudy.OfFile(Sandbox.PathOf("s.yaml")).SummaryCsv, Sandbox.Read("results/s/summary.csv"));
    }

    /// <summary>On a complete graph at L = 1, most trials have items that are tied but for rounding.</summary>
    [Fact]
    public async Task Other_rounding_raises_no_alarm_also_where_it_breaks_ties()
    {
        const string Noisy = "    return won + 1e-11 * np.random.default_rng(int(os.environ['KERNEL'])).random(data.n)\n";
        Sandbox.Write("m.py", Wins.Replace("@estimator", "@estimator(log_scale=True)", StringComparison.Ordinal) + Noisy);
        string Study(int trials, string keys) => Sandbox.Write("s.yaml", $"{{code: m.py, estimators: wins, trials: {trials}, {keys}}}");
        const string Tied = "metrics: [l2, kendall], grid: {n: 20, p: 1, L: 1, k: 5, delta: 0.5}";
        Sandbox.Environment["KERNEL"] = "1";
        await Sandbox.Succeed("run", Study(200, Tied));
        await Sandbox.Succeed("run", Study(9, "name: apart, grid: {n: 20, p: 1, L: 1e6, k: 5, delta: 0.5}"));

        Sandbox.Environment["KERNEL"] = "2";
        await Sandbox.Succeed("run", Study(400, Tied));

        Assert.Contains("equal to the store, but for rounding", (await Sandbox.Succeed("replay", "apart", "--replicate", "3", "--allow-code")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Commands_say_when_the_code_on_disk_has_changed()
    {
        const string Note = "warning: m.py changed after 's' was run.";
        string[][] commands = [["status"], ["plot", "s", "--x", "L"], ["report", "s"], ["export", "s", "--out", "trials.csv"]];
        Sandbox.Write("m.py", ByVariable);
        await Sandbox.Succeed("run", StudyOf(5));
        Sandbox.Write("m.py", ByVariable.ReplaceLineEndings("\r\n"));
        Assert.DoesNotContain("warning", (await Sandbox.Succeed("status")).Error, StringComparison.Ordinal);

        Sandbox.Write("m.py", ByVariable + "# edited\n");

        foreach (var command in commands)
        {
            Assert.Contains(Note, (await Sandbox.Succeed(command)).Error, StringComparison.Ordinal);
        }
    }

    private string StudyOf(int trials, string file = "m.py") =>
        Sandbox.Write("s.yaml", $"{{code: {file}, estimators: wins, trials: {trials}, grid: {{n: 20, p: 0.5, L: 5, k: 3, delta: 1}}}}");
}
