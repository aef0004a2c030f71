using Microsoft.Data.Sqlite;
using TopK.Algorithms.Graphs;
using TopK.Coordinator.Storage;
using TopK.Reports.Tables;
using TopK.Tests.Reports;

namespace TopK.Tests.Cli;

public sealed class SearchAndReplayTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_search_killed_midway_gives_the_bytes_of_one_run()
    {
        const string Study = "{name: s, estimators: [mle, borda], search: {over: L, from: 1, to: 9999, precision: 0.05}, grid: {n: 60, p: 0.3, k: 3, delta: [0.3, 0.6]}}";

        // No machine reaches this precision before the kill, nor has it any trial of the second gap.
        var endless = Study.Replace("0.05", "0.002", StringComparison.Ordinal).Replace("[0.3, 0.6]", "0.3", StringComparison.Ordinal);
        var killed = sandbox.Start("run", sandbox.Write("s.yaml", endless), "--threads", "1");
        await Until(() => sandbox.TrialsDone("s") > 300, () => killed.Error);
        killed.Kill();

        var resumed = await sandbox.Succeed("run", sandbox.Write("s.yaml", Study));

        Assert.DoesNotContain("Computed", killed.Error, StringComparison.Ordinal);
        Assert.DoesNotMatch("Computed 0 trials|cells, 0 of", resumed.Error);
        Assert.Equal(ExtensionTests.Tables(InlineStudy.Of(Study)), string.Concat(StudyTables.Files.Select(file => sandbox.Read($"results/s/{file}"))));
    }

    [Fact]
    public async Task Replay_checks_a_trial_and_writes_data_that_give_its_scores()
    {
        await sandbox.Succeed("run", sandbox.Write("s.yaml", "{trials: 9, grid: {n: [30, 40], p: 0.2, L: 9, k: 3, delta: [0.3, 0.6], adversary: {kind: hubs, count: 4}}}"));

        var replay = await sandbox.Succeed("replay", "s", "--cell", "N=40, delta=0.30,adversary=hubs:count=4", "--replicate", "7", "--out", "one");

        Assert.Equal(4, replay.Out.Split("equal to the store").Length);
        var edges = Row.Read(sandbox.PathOf("one/edges.csv"));
        var weighted = new WeightedGraph(GraphOf(edges), [.. edges.Select(edge => edge.Number("weight"))]);
        Dense.AssertClose(
            Dense.Mle(weighted, [.. edges.Select(edge => edge.Number("wins_a") / 9)]),
            [.. Row.Read(sandbox.PathOf("one/scores.csv")).Select(row => row.Number("weighted-mle"))],
            1e-8);
        Assert.Contains("matches 2 cells. Add delta (0.3, 0.6).", (await sandbox.Run("replay", "s", "--cell", "n=40", "--replicate", "0")).Expect(2).Error, StringComparison.Ordinal);
        Assert.Equal("36 of 36 trials equal to the store.", (await sandbox.Succeed("replay", "s", "--sample", "100")).Out.Trim());

        AlterFirstResult(batch => batch.Cells[0].Series[1].Values[0] = Math.BitIncrement(batch.Cells[0].Series[1].Values[0]));
        Assert.Matches("mle: DIFFERS: linf is .*\n35 of 36", (await sandbox.Run("replay", "s", "--sample", "100")).Expect(1).Out.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task Links_leaders_join_and_theory_are_planned_searched_drawn_and_replayed()
    {
        sandbox.Write("s.yaml", """
            search: {over: L, from: 1, to: 9999, precision: 0.3}
            grid:
              - &setting {n: 30, p: 0.4, k: 4, delta: [0.3, 0.6], scores: leaders, adversary: {kind: join, last: 3}, estimators: [mle-theory, mle]}
              - {<<: *setting, link: [probit, lapse], estimators: mle}
            """);

        Assert.Matches("cells +6\\s", (await sandbox.Succeed("plan", "s.yaml")).Out);
        var run = await sandbox.Succeed("run", "s.yaml");

        Assert.DoesNotContain("Unsupported", run.Error, StringComparison.Ordinal);
        Assert.Equal(8, Row.Read(sandbox.PathOf("results/s/thresholds.csv")).Count(row => row["status"] == "ok"));
        Assert.Contains("mle-theory", sandbox.Read("results/s/comparisons-by-delta.svg"), StringComparison.Ordinal);
        Assert.Equal("60 of 60 trials equal to the store.", (await sandbox.Succeed("replay", "s", "--sample", "60")).Out.Trim());
        Assert.Contains("link=lapse, replicate 0", (await sandbox.Succeed("replay", "s", "--cell", "L=1,delta=0.3,link=lapse", "--replicate", "0")).Out, StringComparison.Ordinal);
    }

    private void AlterFirstResult(Action<BatchResult> alter)
    {
        using var store = new SqliteConnection($"Data Source={sandbox.PathOf("topk.db")};Pooling=false");
        store.Open();

        // A client that waited long submits again, so the first result has no fixed position.
        var (position, stored) = store
            .Query("SELECT sequence_number, message FROM topk_journal ORDER BY 1", row => (row.GetInt64(0), Event: StudyEvent.Parser.WithDiscardUnknownFields(true).ParseFrom(row.GetFieldValue<byte[]>(1))))
            .ToList().First(entry => entry.Event.Recorded is not null);
        alter(stored.Recorded);
        store.Execute("UPDATE topk_journal SET message = @p0 WHERE sequence_number = @p1", JournalRecord.Of(stored, "s", position).Bytes, position);
    }
}
