using System.Text.Json.Nodes;
using TopK.Cli;

namespace TopK.Tests.Cli;

public sealed class AllocationTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("", 64, null)]
    [InlineData("CPUS_PER_TASK=4 CPUS_ON_NODE=8 MEM_PER_CPU=100", 4, 400)]
    [InlineData("CPUS_ON_NODE=8 TASKS_PER_NODE=8 MEM_PER_NODE=1000", 8, 1000)]
    [InlineData("CPUS_ON_NODE=12 STEP_TASKS_PER_NODE=2(x3),4 NODEID=2 MEM_PER_NODE=1000", 6, 500)]
    [InlineData("CPUS_ON_NODE=12 STEP_TASKS_PER_NODE=2(x3),4 NODEID=3 MEM_PER_CPU=100", 3, 300)]
    [InlineData("CPUS_PER_TASK=999 MEM_PER_NODE=0", 64, null)]
    [InlineData("CPUS_PER_TASK=many STEP_TASKS_PER_NODE=(x", 64, null)]
    public void A_share_of_64_cores_is_read_from_Slurms_variables(string variables, int cores, int? mebibytes)
    {
        var values = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).ToDictionary(pair => $"SLURM_{pair[0]}", pair => pair[1]);

        var allocation = new Allocation(values.GetValueOrDefault, machineCores: 64);

        Assert.Equal((cores, mebibytes * (1L << 20)), (allocation.Cores, allocation.MemoryBytes));
    }

    [Fact]
    public async Task A_worker_offers_its_allocation()
    {
        var (listen, http) = (Ports.Loopback(), Ports.Loopback());
        var coordinator = sandbox.Start("coordinator", "--listen", listen, "--http", http);
        sandbox.Launch([.. Sandbox.Topk, "worker", "--seeds", listen], [new("SLURM_CPUS_PER_TASK", "1"), new("SLURM_MEM_PER_CPU", "1000")]);
        await coordinator.Logged("joined with 1 thread");

        var worker = JsonNode.Parse((await sandbox.Succeed("status", "--json", "--server", http)).Out)["workers"][0];

        Assert.Equal((750L << 20) - 150_000_000, (long)worker["memory_bytes"]);
    }

    [Theory]
    [InlineData("USR1")]
    [InlineData("USR2")]
    public async Task A_warning_to_all_of_a_jobs_processes_ends_a_run_as_its_time_limit_does(string signal)
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        Python.OfferTo(sandbox);
        sandbox.Write("m.py", "from topk import estimator\n@estimator\ndef flat(data): return [0.0] * data.n\n");
        sandbox.Write("s.yaml", "{code: m.py, trials: 1e7, estimators: flat, grid: {n: 9, p: 1, L: 1, k: 1, delta: 1}}");
        var run = sandbox.Launch(["setsid", .. Sandbox.Topk, "run", "s.yaml", "--threads", "1"]);
        await Until(() => sandbox.TrialsDone("s") > 0, () => $"results of:\n{run.Error}");

        (await Child.Run("bash", "-c", $"kill -{signal} -- -{run.Id}")).Expect(0);

        Assert.Contains("Wrote results/s/report.html", (await run.Finish()).Expect(3).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("trial of s", (await sandbox.Succeed("status")).Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--idle", "Leaving, after 1.0 s without work")]
    [InlineData("--time-limit", "Left at the time limit")]
    public async Task A_worker_leaves_when_it_is_told_to(string flag, string message) =>
        Assert.Contains(message, (await sandbox.Succeed("worker", "--seeds", Ports.Loopback(), flag, "1s")).Error, StringComparison.Ordinal);

    [Fact]
    public async Task A_run_fits_four_gigabytes_of_address_space()
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        sandbox.Write("s.yaml", "{trials: 20, grid: {n: 30, p: 0.5, L: [2, 8], k: 3, delta: [0.5, 1]}}");

        var run = await sandbox.Launch(["sh", "-c", "ulimit -v 4000000 && exec \"$@\"", "sh", .. Sandbox.Topk, "run", "s.yaml", "--threads", "8"]).Finish();

        Assert.Contains("Wrote results/s/report.html", run.Expect(0).Error, StringComparison.Ordinal);
    }
}
