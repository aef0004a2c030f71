using TopK.Coordinator.Storage;
using TopK.Hosting;

namespace TopK.Tests.Coordinator;

public sealed class SqliteFileTests : IDisposable
{
    private const string Study = "{name: s, trials: 9, estimators: mle, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_store_in_a_read_only_folder_is_read()
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        const string Folder = "kept #1 100%?", Store = Folder + "/topk.db";
        await sandbox.Succeed("run", sandbox.Write("s.yaml", Study), "--store", Store);
        (await sandbox.Launch(["chmod", "-R", "a-w", Folder]).Finish()).Expect(0);
        string[] bound = Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-dac_override"] : [];

        var export = await sandbox.Launch([.. bound, .. Sandbox.Topk, "export", "s", "--store", Store, "--out", "s.csv"]).Finish();
        var finished = await sandbox.Launch([.. bound, .. Sandbox.Topk, "run", "s.yaml", "--store", Store]).Finish();
        sandbox.Write("s.yaml", Study.Replace("trials: 9", "trials: 10", StringComparison.Ordinal));
        var extended = await sandbox.Launch([.. bound, .. Sandbox.Topk, "run", "s.yaml", "--store", Store]).Finish();

        (await sandbox.Launch(["chmod", "-R", "u+w", Folder]).Finish()).Expect(0);
        export.Expect(0);
        Assert.Equal(InlineStudy.Of(Study).TrialsCsv, sandbox.Read("s.csv"));
        Assert.Contains("Computed 0 trials", finished.Expect(0).Error, StringComparison.Ordinal);
        Assert.Contains("cannot be used", extended.Expect(1).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_read_that_outlasts_the_writer_leaves_the_file_alone_as_the_store()
    {
        await sandbox.Succeed("run", sandbox.Write("s.yaml", Study), "--store", "kept/topk.db");
        using var store = Store.At(sandbox.PathOf("kept/topk.db"));
        store.HoldWriter();
        store.RaiseFormat();

        using (store.OpenJournal("s"))
        {
            store.ReleaseWriter();
        }

        Assert.Equal(["topk.db", "topk.db.lock"], Directory.GetFiles(sandbox.PathOf("kept")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    /// <summary>An interrupt may end a run between the coordinator's noticing and the next look at its progress.</summary>
    [Fact]
    public async Task A_node_that_has_noticed_the_loss_of_its_store_does_not_end_quietly()
    {
        Require(!OperatingSystem.IsWindows(), "a system on which open files can be removed");
        using var store = Store.At(sandbox.PathOf("topk.db"));
        var node = new LocalNode(store, "s", new(Threads: 0));
        async Task<bool> Answers(Verdict verdict) => (await node.AskAsync(new() { Status = "" }, Cancellation)).Verdict == verdict;
        await Until(() => Answers(Verdict.Done), () => "the coordinator");

        File.Delete(sandbox.PathOf("topk.db-wal"));
        await Until(() => Answers(Verdict.Broken), () => "the loss");

        Assert.Contains("is gone", (await Assert.ThrowsAsync<StoreException>(() => node.DisposeAsync().AsTask())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_new_log_in_place_of_the_writers_does_not_hide_the_loss()
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        using var store = Store.At(sandbox.PathOf("topk.db"));
        store.HoldWriter();

        File.Delete(sandbox.PathOf("topk.db-wal"));
        sandbox.Write("topk.db-wal", "");

        Assert.Contains("is gone", Assert.Throws<StoreException>(() => store.HoldWriter()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_manuals_backup_ends_during_a_run()
    {
        Require(OnPath("sqlite3") is not null, "sqlite3");
        var backup = File.ReadLines(RepositoryPath("docs/operations.md")).Single(line => line.StartsWith("sqlite3 ", StringComparison.Ordinal));
        var run = sandbox.Start("run", sandbox.Write("s.yaml", Study.Replace("trials: 9", "trials: 1e8", StringComparison.Ordinal)));
        await Until(() => sandbox.TrialsDone("s") > 1000, () => "some results");

        (await sandbox.Launch(["sh", "-c", backup]).Finish()).Expect(0);

        Assert.False(run.HasExited);
        Assert.InRange(sandbox.TrialsDone("s", sandbox.PathOf("copy.db")), 1000, long.MaxValue);
    }
}
