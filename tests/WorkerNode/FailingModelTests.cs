using TopK.WorkerNode;

namespace TopK.Tests.WorkerNode;

/// <summary>Each model passes the check on a tiny trial, and goes wrong at the study's size.</summary>
public sealed class FailingModelTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public FailingModelTests() => Python.OfferTo(sandbox);

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_bug_is_listed_once_with_its_traceback_and_a_command_that_repeats_it()
    {
        Write("if data.rng.random() < 0.3: raise ValueError(data.rng.random())", "trials: 40");

        var run = (await sandbox.Run("run", "s.yaml", "--store", "my store.db")).Expect(1);
        var status = await sandbox.Succeed("status", "--store", "my store.db");

        var failed = Summary("own")["failed"];
        var lines = status.Out.Split('\n');
        Assert.StartsWith($"{failed} trials of s: m.py:7: ValueError", lines.Single(line => line.Contains("trials of s", StringComparison.Ordinal)), StringComparison.Ordinal);
        Assert.Contains("\n    Traceback (most recent call last):\n", run.Error, StringComparison.Ordinal);
        Assert.Equal(2, sandbox.Read("results/s/report.html").Split("m.py:7:").Length);
        var command = lines.Single(line => line.StartsWith("  topk replay", StringComparison.Ordinal)).Replace("topk", string.Join(' ', Sandbox.Topk), StringComparison.Ordinal);
        Assert.Matches("equal to the store\nown: m.py:7: ValueError.*\n    Traceback", (await sandbox.Launch(["sh", "-c", command]).Finish()).Expect(1).Out);
    }

    [Theory]
    [InlineData("trials: 60", "L: 5")]
    [InlineData("trials: {min: 20, max: 200, half-width: 0.1}", "L: 5")]
    [InlineData("search: {over: L, from: 1, to: 50, precision: 0.3}", "")]
    public async Task After_a_retry_the_tables_are_those_of_a_run_that_never_failed(string sampling, string grid)
    {
        RequireTime();
        Write($"if os.path.exists(r'{sandbox.PathOf("outage")}') and data.rng.random() < 0.3: raise OSError(116, 'Stale file handle')", sampling, grid);
        await sandbox.Succeed("run", "s.yaml", "--store", "calm.db", "--out", "calm");
        sandbox.Write("outage", "");
        (await sandbox.Run("run", "s.yaml")).Expect(1);
        File.Delete(sandbox.PathOf("outage"));

        Assert.Contains("--retry-failed", (await sandbox.Run("run", "s.yaml")).Expect(1).Error, StringComparison.Ordinal);
        await sandbox.Succeed("run", "s.yaml", "--retry-failed");

        await sandbox.Succeed("export", "s", "--store", "calm.db", "--out", "calm/trials.csv");
        await sandbox.Succeed("export", "s", "--out", "results/s/trials.csv");
        Assert.Equal(Tables("calm"), Tables("results/s"));
    }

    /// <summary>Batches are sized by time, so only a call that takes some bounds how many are under way when the model is given up.</summary>
    [Theory]
    [InlineData("time.sleep(0.02); raise ValueError(data.rng.random())", "m.py:7: ValueError")]
    [InlineData("time.sleep(99)", "m.py:3: own did not return within 0.3 s")]
    public async Task A_model_that_never_succeeds_is_given_up_and_the_others_go_on(string line, string cause)
    {
        RequireTime();
        Write(line, "trials: 3000, code-timeout: 0.3");

        var run = (await sandbox.Run("run", "s.yaml", "--threads", "2")).Expect(1);

        var (mle, own) = (Summary("mle"), Summary("own"));
        Assert.Equal(("3000", "0", 3000), (mle["trials"], own["trials"], own.Number("failed") + own.Number("missing")));
        Assert.InRange(own.Number("failed"), 0, 1000);
        Assert.Contains("not tried, because own failed or ran out of time 20 times", run.Error, StringComparison.Ordinal);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_cause_shows_while_the_run_goes_on()
    {
        Write("time.sleep(99)", "trials: 1e5, code-timeout: 1", "L: {from: 1, to: 999, step: 1}");

        var run = sandbox.Start("run", "s.yaml", "--threads", "1");

        await run.Logged("warning: set aside: m.py:3: own did not return within 1 s");
        Assert.Contains("own did not return within 1 s", (await sandbox.Succeed("status")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Only_the_model_that_throws_is_given_up()
    {
        sandbox.Write("m.py", """
            from topk import *
            @adversary
            def broken(graph, rng): return ([], []) if graph.n < 25 else 1 / 0
            @estimator
            def own(data): return [0.0] * data.n
            """);
        sandbox.Write("s.yaml", "{code: m.py, estimators: own, trials: 2000, grid: {n: 25, p: 1, L: 1, k: 2, delta: 1, adversary: [broken, none]}}");

        var run = (await sandbox.Run("run", "s.yaml")).Expect(1);

        Assert.Contains("because broken failed", run.Error, StringComparison.Ordinal);
        Assert.Equal("2000", Row.Read(sandbox.PathOf("results/s/summary.csv")).Single(row => row["adversary"] == "none")["trials"]);
    }

    [Fact]
    public async Task A_module_that_only_real_sizes_need_ends_a_local_run_with_its_report()
    {
        Write("import late", "trials: 30");

        var run = (await sandbox.Run("run", "s.yaml")).Expect(1);

        Assert.Contains("m.py:7: ModuleNotFoundError: No module named 'late'", run.Error, StringComparison.Ordinal);
        Assert.Equal(("0", "30"), (Summary("own")["failed"], Summary("own")["missing"]));
    }

    [Fact]
    public async Task A_worker_goes_on_once_the_module_is_installed()
    {
        RequireTime();
        Write("import late", "trials: 30");
        (sandbox.Environment["TOPK_TOKEN"], sandbox.Environment["PYTHONPATH"]) = ("token", sandbox.PathOf("installed"));
        var (listen, http) = (Ports.Loopback(), Ports.Loopback());
        sandbox.Start("coordinator", "--listen", listen, "--http", http);
        var worker = sandbox.Start("worker", "--seeds", listen, "--threads", "1", "--allow-code");
        var run = sandbox.Start("run", "s.yaml", "--server", http);
        await worker.Logged("No module named 'late'");

        Directory.CreateDirectory(sandbox.PathOf("installed"));
        sandbox.Write("installed/late.py", "");

        (await run.Finish()).Expect(0);
        Assert.Equal("30", Summary("own")["trials"]);
    }

    [Theory]
    [InlineData(false, "other.py", 0)]
    [InlineData(true, "other.py", 1)]
    [InlineData(true, "m.py", 0)]
    public async Task Results_of_an_older_host_are_taken_up_only_if_they_repeat(bool wasMisread, string edited, int exitCode)
    {
        Write("pass", "trials: 9");
        sandbox.Write("other.py", "from topk import *\n@estimator\ndef other(data): return data.rng.random(data.n)\n");
        sandbox.Write("s.yaml", "{code: [m.py, other.py], estimators: [own, other], trials: 9, grid: {n: 25, p: 1, k: 2, delta: 1, L: 5}}");
        var (study, files) = InlineStudy.Load(sandbox.PathOf("s.yaml"));
        using var interpreters = files;

        // The later batches are the present host's.
        new InlineStudy(batch =>
        {
            var result = BatchRunner.Run(batch, files, threads: 1, Cancellation);
            if (wasMisread && batch.From == 0)
            {
                var hits = result.Cells[0].Series[0].Hits;
                hits[0] = hits[0] == 0 ? 2 : 0;
            }

            result.Runtimes.Clear();
            result.Runtimes.AddRange(batch.From == 0 ? ["python 3.11.2"] : ["python 3.11.2", "python_host 2"]);
            return result;
        }).Run(study).SaveTo(sandbox.PathOf("topk.db"));
        File.AppendAllText(sandbox.PathOf(edited), "\n# edited\n");

        var run = (await sandbox.Run("run", "s.yaml")).Expect(exitCode);

        Assert.Contains(exitCode == 0 ? "Computed 9 trials" : "An older topk stored it", run.Error, StringComparison.Ordinal);
    }

    private List<string> Tables(string folder) => [.. Directory.GetFiles(sandbox.PathOf(folder), "*.csv").Order().Select(File.ReadAllText)];

    private Row Summary(string estimator) => Row.Read(sandbox.PathOf("results/s/summary.csv")).Single(row => row["estimator"] == estimator);

    private void Write(string line, string settings, string grid = "L: 5")
    {
        sandbox.Write("m.py", $"""
            import os, time, numpy as np
            from topk import *
            @estimator
            def own(data):
                wins = np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)
                if data.n < 25: return wins
                {line}
                return wins
            """);
        sandbox.Write("s.yaml", $"{{code: m.py, estimators: [mle, own], {settings}, grid: {{n: 25, p: 1, k: 2, delta: 1, {grid}}}}}");
    }
}
