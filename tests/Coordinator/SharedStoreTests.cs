using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Coordinator;

public sealed class SharedStoreTests : IAsyncLifetime
{
    private const string Study = "{name: s, trials: 1e7, estimators: mle, grid: {n: 60, p: 0.5, L: 2, k: 2, delta: [1, 2]}}";

    private readonly Sandbox sandbox = new();
    private SharedFolder folder;

    public async ValueTask InitializeAsync()
    {
        folder = await SharedFolder.Create();
        sandbox.Write("s.yaml", Study);
    }

    public async ValueTask DisposeAsync()
    {
        sandbox.Dispose();
        await (folder?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Another_machine_reads_a_store_in_use_and_is_told_who_writes()
    {
        RequireTime();
        var writer = await StartWriting(machine: 0);

        var status = await StoredOn(machine: 1);
        await sandbox.Succeed("report", "s", "--store", folder.StoreOn(1));
        var second = (await sandbox.Run("run", "s.yaml", "--store", folder.StoreOn(1))).Expect(1);

        Assert.InRange(status, 1, long.MaxValue);
        Assert.Contains($"on {Environment.MachineName} (process {writer.Id})", second.Error, StringComparison.Ordinal);
        await writer.Signal("TERM");
        (await writer.Finish()).Expect(130);
        Assert.Equal(["topk.db", "topk.db.lock"], Directory.GetFiles(folder.Source).Select(Path.GetFileName).Order());
        await AssertWhole(leastTrials: status);
    }

    [Fact]
    public void A_machine_that_still_remembers_the_removed_log_can_write()
    {
        using (var first = Store.At(folder.StoreOn(0)))
        {
            first.HoldWriter();
            Assert.True(File.Exists($"{folder.StoreOn(1)}-wal"));
        }

        using var second = Store.At(folder.StoreOn(1));
        second.HoldWriter();

        Assert.Empty(second.StudyNames());
    }

    [Fact]
    public async Task A_frozen_writer_is_replaced_and_does_no_harm_when_it_wakes()
    {
        RequireTime();
        var frozen = await StartWriting(machine: 0);
        await frozen.Signal("STOP");
        var before = await StoredOn(machine: 1);

        var successor = await StartWriting(machine: 1);
        await frozen.Signal("CONT");

        Assert.Contains("has taken over the store", (await frozen.Finish()).Expect(1).Error, StringComparison.Ordinal);
        Assert.InRange(StoredAtStart(successor) ?? 0, before, long.MaxValue);
        var after = await StoredOn(machine: 1);
        Assert.False(successor.HasExited, successor.Error);
        successor.Kill();
        await AssertWhole(leastTrials: after);
    }

    [Fact]
    public async Task Without_locks_a_run_is_refused_before_any_work()
    {
        var run = await sandbox.Launch([.. Sandbox.Topk, "run", "s.yaml", "--store", folder.StoreOn(0)], [new("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", "1")]).Finish();

        Assert.Matches(@"file system \(fuse.*\) that has no locks. Name a --store", run.Expect(1).Error);
        Assert.False(File.Exists(folder.StoreOn(0)));
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 50)];

    /// <summary>Run by scripts/check-shared-folder.sh.</summary>
    [Theory(Explicit = true)]
    [MemberData(nameof(Seeds))]
    public async Task A_mix_of_runs_reads_and_kills_loses_nothing(int seed)
    {
        var (random, started, seen) = (new Random(seed), new List<Child>(), 0L);
        Child StartOn(int machine, params string[] command) => sandbox.Start([.. command, "--store", folder.StoreOn(machine)]);
        Child RunOn(int machine) => StartOn(machine, "run", "s.yaml", "--threads", "1");

        Child[] runs = [RunOn(0), RunOn(1)];
        started.AddRange(runs);
        await Until(() => runs.Any(run => StoredAtStart(run) is not null), () => $"one of two runs:\n{runs[0].Error}\n{runs[1].Error}");
        for (var step = 0; step < 8; step++)
        {
            await Task.Delay(random.Next(600), Cancellation);
            var machine = random.Next(2);
            switch (random.Next(4))
            {
                case 0:
                    runs[machine].Kill();
                    started.Add(runs[machine] = RunOn(machine));
                    break;
                case 1:
                    var report = StartOn(machine, "report", "s", "--out", $"report-{step}");
                    await Task.Delay(random.Next(1500), Cancellation);
                    report.Kill();
                    break;
                case 2:
                    (await StartOn(machine, "report", "s", "--out", $"report-{step}").Finish()).Expect(0);
                    break;
                default:
                    var stored = await StoredOn(machine);
                    Assert.InRange(stored, seen, long.MaxValue);
                    seen = stored;
                    break;
            }
        }

        seen = Math.Max(seen, await StoredOn(random.Next(2)));
        Array.ForEach(runs, run => run.Kill());
        Assert.All(started.Where(run => run.Error.Contains("error:", StringComparison.Ordinal)), run => Assert.Contains("Another topk process is writing", run.Error, StringComparison.Ordinal));
        await AssertWhole(seen, machine: random.Next(2));
    }

    private static long? StoredAtStart(Child run) => Regex.Match(run.Error, @"([\d,]+) of [\d,]+ trials already stored") is { Success: true } line
        ? long.Parse(line.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture)
        : null;

    private async Task<Child> StartWriting(int machine)
    {
        var run = sandbox.Start("run", "s.yaml", "--threads", "1", "--store", folder.StoreOn(machine));
        await run.Logged("already stored");
        await Until(async () => await StoredOn(machine) > StoredAtStart(run), () => $"results of:\n{run.Error}");
        return run;
    }

    private async Task<long> StoredOn(int machine) =>
        (long)JsonNode.Parse((await sandbox.Succeed("status", "s", "--json", "--store", folder.StoreOn(machine))).Out)["studies"][0]["trials_done"];

    /// <summary>A new run must find all that was seen stored, and its trials must be those of a run on a local disk.</summary>
    private async Task AssertWhole(long leastTrials, int machine = 1)
    {
        var last = sandbox.Start("run", "s.yaml", "--threads", "1", "--store", folder.StoreOn(machine));
        await last.Logged("already stored");
        await last.Signal("TERM");
        (await last.Finish()).Expect(130);
        Assert.InRange(StoredAtStart(last) ?? 0, leastTrials, long.MaxValue);

        using var connection = new SqliteConnection($"Data Source={Path.Combine(folder.Source, "topk.db")};Pooling=False");
        await connection.OpenAsync(Cancellation);
        Assert.Equal(["ok"], connection.Query("PRAGMA integrity_check", row => row.GetString(0)));
        await connection.CloseAsync();
        var shortened = Study.Replace("1e7", "300", StringComparison.Ordinal);
        await sandbox.Succeed("run", sandbox.Write("s.yaml", shortened), "--store", folder.StoreOn(machine));
        await sandbox.Succeed("export", "s", "--store", folder.StoreOn(1 - machine), "--out", "s.csv");
        Assert.Equal(InlineStudy.Of(shortened).TrialsCsv, sandbox.Read("s.csv"));
    }
}
