using System.Diagnostics;

namespace TopK.Tests.WorkerNode;

/// <summary>What users' Python leaves behind must not cost its trials, nor outlive its run.</summary>
public sealed class LeakTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public LeakTests()
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        Python.OfferTo(sandbox);
    }

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("resource.setrlimit(resource.RLIMIT_NOFILE, (60, 60))", "os.open(os.devnull, os.O_RDONLY)")]
    [InlineData("", "if len(KEPT) > 50: raise MemoryError")]
    [InlineData("", "if len(KEPT) > 50: os.kill(os.getpid(), 9)")]
    public async Task A_model_that_runs_out_of_something_still_gets_all_its_trials(string atStart, string inCall)
    {
        Write(atStart, inCall, trials: 200);

        await sandbox.Succeed("run", "s.yaml", "--threads", "1");

        Assert.Equal("200", Row.Read(sandbox.PathOf("results/s/summary.csv")).Single()["trials"]);
    }

    [Fact]
    public async Task An_interpreter_that_has_grown_is_replaced()
    {
        Write("", "KEPT.append(np.ones(2_500_000)); time.sleep(0.1)", trials: 50, extras: "{'kept': len(KEPT) * (data.n == 20)}");

        await sandbox.Succeed("run", "s.yaml", "--threads", "1");

        await sandbox.Succeed("export", "s", "--out", "trials.csv");
        Assert.InRange(Row.Read(sandbox.PathOf("trials.csv")).Max(row => row.Whole("kept")), 10, 70);
    }

    [Fact]
    public async Task A_program_that_a_model_started_ends_with_a_killed_run()
    {
        Write("", $"if data.n == 20: child = subprocess.Popen(['sleep', '600']); print(child.pid, file=open(r'{sandbox.PathOf("pid")}', 'w'), flush=True); child.wait()", trials: 1);
        var run = sandbox.Start("run", "s.yaml");
        await Until(() => File.Exists(sandbox.PathOf("pid")) && sandbox.Read("pid").EndsWith('\n'), () => "the program");
        var commandLine = $"/proc/{sandbox.Read("pid").Trim()}/cmdline";

        using (var process = Process.GetProcessById(run.Id))
        {
            process.Kill(entireProcessTree: false);
        }

        await Until(() => !new FileInfo(commandLine).Exists || Process.GetProcessesByName("sleep").All(other => $"/proc/{other.Id}/cmdline" != commandLine), () => "its end");
    }

    [Fact]
    public async Task A_warning_that_is_not_valid_Unicode_is_only_a_warning()
    {
        Write("", "warnings.warn('no cache at ' + os.fsdecode(b'donn\\xe9es.npy'))", trials: 3);

        Assert.Contains("no cache at donn?es.npy", (await sandbox.Succeed("run", "s.yaml")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_compiled_module_beside_the_script_travels_with_it()
    {
        // The survey runs nothing, so any bytes will do.
        sandbox.Write("fast.so", "compiled");
        Write("def unused(): import fast", "assert os.path.exists('fast.so')", trials: 3);

        await sandbox.Succeed("run", "s.yaml");
    }

    private void Write(string atStart, string inCall, int trials, string extras = "{}")
    {
        sandbox.Write("m.py", $"""
            import os, resource, subprocess, time, warnings, numpy as np, topk
            KEPT = []
            {atStart}
            @topk.estimator
            def wins(data):
                KEPT.append(1)
                {inCall}
                return np.bincount(data.a, data.share, data.n), {extras}
            """);
        sandbox.Write("s.yaml", $"{{code: m.py, estimators: wins, trials: {trials}, grid: {{n: 20, p: 0.5, L: 5, k: 3, delta: 1}}}}");
    }
}
