using System.Data.Common;
using System.Text;
using Microsoft.Data.Sqlite;
using TopK.Cli.Terminal;
using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;
using TopK.Hosting;
using TopK.Hosting.Clients;

namespace TopK.Tests.Coordinator;

/// <summary>What every store must do, through the real actors.</summary>
public abstract class StoreSuite
{
    private const string OddName = "Robert'); DROP TABLE topk_journal;-- é𝜃 %_";

    protected abstract string Address { get; }

    [Fact]
    public async Task A_study_is_stored_recovered_and_extended()
    {
        await Run(Study(20));
        var resumed = await Run(Study(35));

        Assert.Equal(40, resumed.TrialsDone);
        Assert.Equal(InlineStudy.Of(Study(35)).TrialsCsv, Export(Address, OddName));
    }

    [Fact]
    public async Task Recovery_goes_through_a_snapshot_that_holds_no_type_names_and_survives_its_loss()
    {
        await Run(Study(20_000));
        using var connection = Connect();

        var snapshots = connection.Query("SELECT manifest, snapshot FROM topk_snapshot", row => (row.GetString(0), row.GetFieldValue<byte[]>(1))).ToList();
        var events = connection.Query("SELECT manifest, message FROM topk_journal", row => (row.GetString(0), row.GetFieldValue<byte[]>(1))).ToList();

        Assert.Equal(["study-snapshot-4", "study-event-4"], snapshots.Concat(events).Select(record => record.Item1).Distinct());
        Assert.All(snapshots.Concat(events), record => Assert.DoesNotContain("TopK.", Encoding.Latin1.GetString(record.Item2), StringComparison.Ordinal));
        Assert.Equal(40_000, (await Run(Study(20_000))).TrialsDone);
        connection.Execute("UPDATE topk_snapshot SET snapshot = @p0", new byte[] { 0xFF, 0xFF });
        Assert.Equal(40_000, (await Run(Study(20_000))).TrialsDone);
    }

    [Fact]
    public async Task Deleting_a_study_frees_its_name_and_spares_the_others()
    {
        await Run(Study(5));
        await Run(Study(5, name: "other"));
        using (var store = Store.At(Address))
        {
            await using var node = new LocalNode(store, OddName, new(Threads: 1));
            await node.InsistAsync(new() { Delete = OddName }, Cancellation);
            Assert.Equal(["other"], store.StudyNames());
            Assert.Equal(0, (await node.InsistAsync(StudyOf(Study(5, seed: 2)).AsSubmission(), Cancellation)).Studies[0].TrialsDone);
        }

        Assert.Equal(InlineStudy.Of(Study(5)).TrialsCsv, Export(Address, "other"));
    }

    [Fact]
    public async Task A_delete_works_in_bounded_steps_and_the_next_writer_ends_it()
    {
        await Run(Study(5));
        using var connection = Connect();
        if (connection is Npgsql.NpgsqlConnection)
        {
            connection.Execute("SELECT set_config('application_name', writer, false) FROM topk_store");
        }

        connection.Execute("""
            WITH RECURSIVE numbers(n) AS (SELECT 100 UNION ALL SELECT n + 1 FROM numbers WHERE n < 450)
            INSERT INTO topk_journal (deleted, persistence_id, sequence_number, created, identifier, manifest, message)
            SELECT deleted, persistence_id, n, created, identifier, manifest, message FROM topk_journal, numbers WHERE sequence_number = 2
            """);
        using (var store = Store.At(Address))
        {
            await Hold(store);
            Assert.Equal(0, store.EraseSomeRows(OddName));
            store.MarkDeleted(OddName);
            Assert.Equal(100, store.EraseSomeRows(OddName));
            Assert.Equal((0, OddName), (store.StudyNames().Count, store.DeletedNames().Single()));
            Assert.Throws<StudyNotFoundException>(() => store.OpenJournal(OddName));
        }

        Assert.Equal(0, (await Run(Study(5, seed: 2))).TrialsDone);
        Assert.Equal(InlineStudy.Of(Study(5, seed: 2)).TrialsCsv, Export(Address, OddName));
    }

    [Fact]
    public async Task A_pause_survives_a_restart()
    {
        using var store = Store.At(Address);
        await using (var node = new LocalNode(store, OddName, new(Threads: 0)))
        {
            await node.InsistAsync(StudyOf(Study(5)).AsSubmission(), Cancellation);
            await node.InsistAsync(new() { Pause = OddName }, Cancellation);
        }

        using var journal = store.OpenJournal(OddName);
        Assert.Equal(StudyState.Paused, StatusReport.Stored(journal.ReadLedger()).State);
    }

    [Fact]
    public async Task A_reader_sees_one_moment_and_holds_up_no_writer()
    {
        await Run(Study(5));
        using var store = Store.At(Address);
        using var journal = store.OpenJournal(OddName);

        await Run(Study(9));

        Assert.Equal(InlineStudy.Of(Study(5)).TrialsCsv, InlineStudy.Export(new(journal, Cancellation)));
    }

    [Fact]
    public async Task There_is_one_writer_at_a_time()
    {
        using Store first = Store.At(Address), second = Store.At(Address);
        first.HoldWriter();

        Assert.Throws<StoreBusyException>(() => second.HoldWriter());
        first.ReleaseWriter();
        await Hold(second);
        Assert.Throws<StoreBusyException>(() => first.HoldWriter());
    }

    [Fact]
    public async Task A_store_of_a_newer_format_is_refused_untouched()
    {
        await Run(Study(5));
        using (var connection = Connect())
        {
            connection.Execute("UPDATE topk_store SET format = @p0", Formats.Latest + 1);
        }

        var before = await Contents();
        using var store = Store.At(Address);

        Assert.Contains("use a newer release", (await Assert.ThrowsAsync<BadInputException>(() => Hold(store))).Message, StringComparison.Ordinal);
        Assert.Throws<BadInputException>(store.StudyNames);
        Assert.Equal(before, await Contents());
    }

    [Fact]
    public async Task An_older_store_keeps_its_format_until_it_is_written_to()
    {
        await Run(Study(5));
        using var connection = Connect();
        connection.Execute("UPDATE topk_store SET format = 1");
        int Format() => connection.Query("SELECT format FROM topk_store", row => row.GetInt32(0)).Single();

        Export(Address, OddName);
        Assert.Equal(1, Format());

        await Run(Study(6));
        Assert.Equal(Formats.Latest, Format());
    }

    [Theory]
    [InlineData("an unknown event", "newer release")]
    [InlineData("a newer format", "needs a newer release")]
    [InlineData("an impossible definition", "cannot use")]
    [InlineData("an unknown adversary", "this run computes another study")]
    public async Task A_study_that_cannot_go_on_says_why_stops_no_other_and_can_be_deleted(string defect, string reason)
    {
        await Run(Study(5));
        var definition = StudyOf(Study(9)).ToData();
        definition.Grids[0].TrialBytes.Clear();
        definition.Grids[0].Keys.Single(key => key.Name == "adversary").Values[0] = defect == "an unknown adversary" ? "future:size=2" : "";
        var happened = defect switch
        {
            "an unknown event" => StudyEvent.Parser.ParseFrom([0x7A, 0x00]),
            "a newer format" => new StudyEvent { Defined = new() { Format = Formats.Latest + 1 } },
            _ => new StudyEvent { Defined = definition },
        };
        using (var connection = Connect())
        {
            connection.Execute("UPDATE topk_journal SET message = @p0 WHERE sequence_number = 2", JournalRecord.Of(happened, OddName, position: 2).Bytes);
        }

        using var store = Store.At(Address);
        await Hold(store);
        await using var node = new LocalNode(store, "other", new(Threads: 1, ShowsOthers: true));
        await node.InsistAsync(StudyOf(Study(5, name: "other")).AsSubmission(), Cancellation);
        await Until(async () => (await node.InsistAsync(new() { Status = "other" }, Cancellation)).Studies[0].State == StudyState.Finished, () => "the other study");

        Assert.Contains(reason, (await node.InsistAsync(new() { Status = OddName }, Cancellation)).Studies[0].Reason, StringComparison.Ordinal);
        Assert.Equal(2, (await new StoreSource(store).StatusAsync("", Cancellation)).Studies.Count);
        await node.InsistAsync(new() { Delete = OddName }, Cancellation);
        Assert.Equal(["other"], store.StudyNames());
    }

    [Fact]
    public async Task A_local_node_computes_its_own_study_alone_and_only_once_that_is_submitted()
    {
        using var store = Store.At(Address);
        await using var node = new LocalNode(store, "short", new(Threads: 1, ShowsOthers: true));
        async Task<ControlReply> Status() => await node.InsistAsync(new() { Status = "" }, Cancellation);
        await node.InsistAsync(StudyOf(Study(1_000_000, name: "long")).AsSubmission(), Cancellation);
        Assert.Empty((await Status()).Workers);

        await node.InsistAsync(StudyOf(Study(5, name: "short")).AsSubmission(), Cancellation);
        await Until(async () => (await Status()).Studies[1].State == StudyState.Finished, () => "the short study");

        var other = (await Status()).Studies[0];
        Assert.Equal(("long", StudyState.Unfinished, 0), (other.Name, other.State, other.TrialsDone));
    }

    /// <summary>PostgreSQL frees a lock a moment after its session has closed.</summary>
    internal static Task Hold(Store store) => Until(
        () => Record.Exception(() => store.HoldWriter()) switch { null => true, StoreBusyException => false, var other => throw other },
        () => "the writer's lock");

    protected static string Study(int trials, string name = OddName, int seed = 1) =>
        $"{{name: \"{name}\", seed: {seed}, trials: {trials}, estimators: [mle-er, mle], grid: {{n: 5, p: 0.9, L: 9, k: 1, delta: [1, 2]}}}}";

    protected abstract DbConnection Connect();

    protected abstract Task<string> Contents();

    /// <summary>Runs a study to its end in a new node, and returns its status as that node first found it.</summary>
    private protected async Task<StudyStatus> Run(string yaml)
    {
        using var store = Store.At(Address);
        await Hold(store);
        await using var node = new LocalNode(store, StudyOf(yaml).Name, new(Threads: 1));
        var first = (await node.InsistAsync(StudyOf(yaml).AsSubmission(), Cancellation)).Studies[0];
        await Until(async () => (await node.InsistAsync(new() { Status = first.Name }, Cancellation)).Studies[0].State == StudyState.Finished, () => "the study");
        return first;
    }

    internal static string Export(string address, string study)
    {
        using var store = Store.At(address);
        using var journal = store.OpenJournal(study);
        return InlineStudy.Export(new(journal, Cancellation));
    }
}

public sealed class SqliteStoreTests : StoreSuite, IDisposable
{
    private readonly Sandbox sandbox = new();

    protected override string Address => sandbox.PathOf("topk.db");

    public void Dispose() => sandbox.Dispose();

    protected override DbConnection Connect()
    {
        var connection = new SqliteConnection($"Data Source={Address};Pooling=false");
        connection.Open();
        return connection;
    }

    protected override Task<string> Contents() => Task.FromResult(Convert.ToBase64String(File.ReadAllBytes(Address)));
}

public sealed class PostgresStoreTests : StoreSuite, IAsyncLifetime
{
    private Postgres postgres;

    protected override string Address => postgres.Url;

    public async ValueTask InitializeAsync() => postgres = await Postgres.Create();

    public ValueTask DisposeAsync()
    {
        postgres?.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_writer_that_lost_its_lock_unawares_is_fenced_off()
    {
        await Run(Study(5, name: "s"));
        using Store old = Store.At(Address), successor = Store.At(Address);
        await Hold(old);
        Assert.Equal((true, false), (old.IsKnownToBeVacant(), successor.IsKnownToBeVacant()));
        using var connection = Connect();
        connection.Execute("SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'");

        await Hold(successor);

        Assert.Contains("another coordinator has taken over", Assert.Throws<StoreException>(() => old.MarkDeleted("s")).Message, StringComparison.Ordinal);
        Assert.Equal(["s"], successor.StudyNames());
    }

    [Fact]
    public void A_wrong_password_is_final_and_is_not_repeated()
    {
        using var store = Store.At(Address.Replace("s3cr3t", "wr0ng", StringComparison.Ordinal));
        var error = Assert.Throws<StoreException>(store.Probe);
        Assert.Equal((false, true, false), (error.IsPassing, error.Message.Contains("password authentication failed", StringComparison.Ordinal), error.ToString().Contains("wr0ng", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_missing_password_is_final_and_the_error_says_where_to_put_it()
    {
        Require(Environment.GetEnvironmentVariable("PGPASSWORD") is null, "PGPASSWORD to be unset");
        using var store = Store.At($"postgres://topk@127.0.0.1:{postgres.Port}/topk");
        var error = Assert.Throws<StoreException>(store.Probe);
        Assert.Equal((false, true), (error.IsPassing, error.Message.Contains("PGPASSWORD", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task The_host_may_be_left_out_as_for_psql()
    {
        await Run(Study(5, name: "s"));
        var socket = postgres.LocalUrl.Split("host=")[1];

        Assert.All([$"postgres://topk@:{postgres.Port}/topk?host={socket}", $"postgresql:///topk?host={socket}&port={postgres.Port}&user=topk"], url =>
        {
            using var store = Store.At(url);
            Assert.Equal(["s"], store.StudyNames());
        });
    }

    protected override DbConnection Connect() => postgres.Connect();

    protected override async Task<string> Contents() =>
        string.Concat((await postgres.Client("pg_dump", "", "topk")).Out.Split('\n').Where(line => !line.Contains("restrict ", StringComparison.Ordinal)));
}
