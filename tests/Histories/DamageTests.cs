using System.Text;
using Microsoft.Data.Sqlite;
using TopK.Coordinator.Storage;
using TopK.Hosting;
using TopK.Hosting.Clients;
using TopK.Reports.Trials;
using TopK.Studies.Ledger;

namespace TopK.Tests.Histories;

/// <summary>Damage to a real SQLite store is named or harmless, and a run mends it.</summary>
public sealed class DamageTests : IDisposable
{
    private const string Votes = "a,b,wins_a,wins_b\nash,birch,6,4\nash,cedar,7,3\nbirch,cedar,6,5\nbirch,elm,7,2\ncedar,elm,5,3\n";

    private readonly Sandbox sandbox = new();

    private string Sound => sandbox.PathOf("sound.db");

    private string Damaged => sandbox.PathOf("topk.db");

    public void Dispose() => sandbox.Dispose();

    /// <summary>A run takes a second, so only some of the stores are mended. TOPK_TEST_MEND_EVERY=1 mends them all.</summary>
    [Fact]
    public async Task No_flipped_bit_or_lost_row_changes_a_table_in_silence_and_a_run_restores_the_bytes()
    {
        var mendEvery = int.Parse(Environment.GetEnvironmentVariable("TOPK_TEST_MEND_EVERY") ?? (RunsLongTests ? "40" : "200"), CultureInfo.InvariantCulture);
        var (study, expected) = MakeStore();
        var (named, harmless) = (0, 0);
        for (var seed = 0; seed < 1000; seed++)
        {
            File.Copy(Sound, Damaged, overwrite: true);
            var harm = $"seed {seed}: {Harm(new(seed))}";

            var found = Read();
            Assert.True(found.IsNamed || found.Trials == expected, $"{harm} changed a table in silence");
            Assert.True(found.IsNamed == found.IsInStatus, $"{harm}: the status and the report disagree");
            Assert.True(found.Trials.Split('\n').All(expected.Contains) || found.IsOfEarlierDefinition, $"{harm} entered a table");
            (named, harmless) = found.IsNamed ? (named + 1, harmless) : (named, harmless + 1);

            if (seed % mendEvery == 0)
            {
                await RunHere(study);
                Assert.True(Read() == new Found(expected), $"{harm} outlasted a run");
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{named} named, {harmless} harmless");
        Assert.All([named, harmless], count => Assert.InRange(count, 50, 950));
    }

    [Theory]
    [InlineData("UPDATE topk_journal SET message = substr(message, 2) WHERE sequence_number = 3", "Record 3 is")]
    [InlineData("DELETE FROM topk_journal WHERE sequence_number IN (2, 4, 5)", "Records 2 and 4 to 5 are")]
    [InlineData("DELETE FROM topk_journal WHERE sequence_number = (SELECT MAX(sequence_number) FROM topk_journal)", "is damaged or lost")]
    public async Task Each_command_names_the_damage_and_fails_until_a_run_has_mended_it(string harm, string named)
    {
        var (_, expected) = MakeStore();
        File.Copy(Sound, Damaged);
        Execute(harm);

        string[][] readers = [["export", "s", "--out", "s.csv"], ["report", "s"]];
        foreach (var reader in readers)
        {
            Assert.Contains(named, (await sandbox.Run(reader)).Expect(1).Error, StringComparison.Ordinal);
        }

        Assert.Contains(named, (await sandbox.Succeed("status")).Out, StringComparison.Ordinal);
        Assert.Contains(named, (await sandbox.Succeed("run", "s.yaml")).Error, StringComparison.Ordinal);
        await sandbox.Succeed("export", "s", "--out", "s.csv");
        Assert.Equal(expected, sandbox.Read("s.csv"));
    }

    [Fact]
    public async Task A_lost_definition_is_restored_from_the_file_and_costs_no_trial()
    {
        var (_, expected) = MakeStore();
        File.Copy(Sound, Damaged);
        Execute("DELETE FROM topk_journal WHERE sequence_number = 1");

        Assert.Contains("the study's definition", (await sandbox.Run("report", "s")).Expect(1).Error, StringComparison.Ordinal);
        var otherSeed = await sandbox.Run("run", sandbox.Write("other.yaml", sandbox.Read("s.yaml") + "seed: 2\n"));
        Assert.Contains("seed: 1 in the store", otherSeed.Expect(2).Error, StringComparison.Ordinal);
        Assert.Contains("Computed 0 trials", (await sandbox.Succeed("run", "s.yaml")).Error, StringComparison.Ordinal);
        Assert.Equal(new(expected), Read());
    }

    [Fact]
    public async Task A_page_that_the_database_has_lost_costs_only_its_record()
    {
        const string Study = "{name: s, trials: 3000, estimators: borda, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}";
        var run = InlineStudy.Of(Study);
        run.SaveTo(Damaged);
        var bytes = File.ReadAllBytes(Damaged);
        var longest = run.ReadAll().MaxBy(record => record.Bytes.Length).Bytes;
        var inMiddle = Enumerable.Range(longest.Length / 2, 5000).Select(start => bytes.AsSpan().IndexOf(longest.AsSpan(start, 400))).First(at => at > 0);
        bytes.AsSpan(inMiddle / 4096 * 4096, 4096).Clear();
        File.WriteAllBytes(Damaged, bytes);

        Assert.True(Read().IsNamed);
        await RunHere(StudyOf(Study));
        Assert.Equal(new(run.TrialsCsv), Read());
    }

    [Fact]
    public void A_flipped_bit_in_a_record_without_a_checksum_never_breaks_its_reader()
    {
        var noticed = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            File.Copy(RepositoryPath($"tests/fixtures/format-{2 + seed % 2}/topk.db"), Damaged, overwrite: true);
            FlipInMessage(new(seed), "persistence_id = 'study-grid' AND sequence_number > 1");
            noticed += Read("grid").IsNamed ? 1 : 0;
        }

        Assert.InRange(noticed, 5, 145);
    }

    private static byte[] Flipped(byte[] bytes, Random random)
    {
        bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
        return bytes;
    }

    /// <summary>An extension, a further metric, a snapshot, and at the end a definition that asks for less.</summary>
    private (StudyDefinition Study, string Trials) MakeStore()
    {
        sandbox.Write("votes.csv", Votes);
        var run = new InlineStudy();
        StudyDefinition last = null;
        foreach (var (trials, metrics) in new[] { (12, "linf"), (40, "linf, graph"), (30, "linf, graph") })
        {
            var text = $"name: s\ntrials: {trials}\nmetrics: [{metrics}]\nestimators: [mle, borda]\ngrid: {{graph: votes.csv, L: [1, 5], k: 2, delta: 1}}\n";
            run.RunFile(sandbox.Write("s.yaml", text));
            last = run.Ledger.Study.Definition;
        }

        run.SaveTo(Sound);
        var ledger = new StudyLedger();
        run.ReadAll().SkipLast(3).ToList().ForEach(ledger.Apply);
        using var connection = Connect(Sound);
        connection.Execute("INSERT INTO topk_snapshot VALUES ('study-s', @p0, 0, @p1, 7411, @p2)", ledger.Outline.Position, ProtobufSerializer.SnapshotManifest, ledger.ToSnapshot().Bytes);
        return (last, run.TrialsCsv);
    }

    private string Harm(Random random)
    {
        using var connection = Connect(Damaged);
        var last = (int)connection.Query("SELECT MAX(sequence_number) FROM topk_journal", row => row.GetInt64(0)).Single();
        var (row, bit) = (random.Next(1, last + 1), 1L << random.Next(64));
        string FlippedText(string text) => Convert.ToHexString(Flipped(Encoding.UTF8.GetBytes(text), random));
        string FlippedNumber(string column) => $"{column} = ({column} | {bit}) - ({column} & {bit})";
        var snapshot = connection.Query("SELECT snapshot FROM topk_snapshot", found => found.GetFieldValue<byte[]>(0)).Single();
        var statement = random.Next(20) switch
        {
            0 or 1 => $"DELETE FROM topk_journal WHERE sequence_number = {row}",
            2 => $"DELETE FROM topk_journal WHERE sequence_number >= {Math.Max(2, row)}",
            3 => $"UPDATE OR REPLACE topk_journal SET {FlippedNumber("sequence_number")} WHERE sequence_number = {row}",
            4 => $"UPDATE topk_journal SET manifest = CAST(x'{FlippedText(ProtobufSerializer.EventManifest)}' AS TEXT) WHERE sequence_number = {row}",
            5 => $"UPDATE topk_journal SET persistence_id = CAST(x'{FlippedText("study-s")}' AS TEXT) WHERE sequence_number = {row}",
            6 => $"UPDATE topk_journal SET deleted = 1, {FlippedNumber("identifier")} WHERE sequence_number = {row}",
            7 => $"UPDATE topk_last_row SET {FlippedNumber("sequence_number")}",
            8 or 9 => $"UPDATE topk_snapshot SET snapshot = x'{Convert.ToHexString(Flipped(snapshot, random))}'",
            _ => null,
        };
        if (statement is null)
        {
            FlipInMessage(random, $"sequence_number = {row}");
            return $"a flip in record {row}";
        }

        connection.Execute(statement);
        return statement;
    }

    private void FlipInMessage(Random random, string among)
    {
        using var connection = Connect(Damaged);
        var rows = connection.Query($"SELECT ordering, message FROM topk_journal WHERE {among}", row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1))).ToList();
        var (ordering, message) = rows[random.Next(rows.Count)];
        connection.Execute("UPDATE topk_journal SET message = @p0 WHERE ordering = @p1", Flipped(message, random), ordering);
    }

    private static SqliteConnection Connect(string path)
    {
        var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        connection.Execute("PRAGMA synchronous = OFF");
        return connection;
    }

    private void Execute(string statement)
    {
        using var connection = Connect(Damaged);
        connection.Execute(statement);
    }

    private Found Read(string study = "s")
    {
        using var store = Store.At(Damaged);
        using var journal = store.OpenJournal(study);
        var status = new StoreSource(store).StatusAsync(study, Cancellation).Result.Studies[0];
        var isInStatus = status.Damage.Length > 0 || status.State == StudyState.Unreadable;
        try
        {
            var stored = new StoredStudy(journal, Cancellation);
            var isOfEarlierDefinition = study == "s" && stored.Study.Definition.Trials.Max is 12 or 40;
            return new(InlineStudy.Export(stored), stored.Outline.DamageNotice is not null, isInStatus, isOfEarlierDefinition);
        }
        catch (UnreadableStudyException)
        {
            return new("", IsNamed: true, isInStatus);
        }
    }

    /// <summary>What `topk run` asks of its coordinator.</summary>
    private async Task RunHere(StudyDefinition study)
    {
        using var store = Store.At(Damaged);
        await using var node = new LocalNode(store, study.Name, new(Threads: 1));
        await node.CheckAsync(study.Name, _ => { }, Cancellation);
        Task<ControlReply> Ask(ControlRequest request) => node.InsistAsync(request, Deadline, _ => { }, Cancellation);
        await Ask(study.AsSubmission());
        await Until(async () => (await Ask(new() { Status = study.Name })).Studies[0].State == StudyState.Finished, () => "the study");
    }

    private sealed record Found(string Trials, bool IsNamed = false, bool IsInStatus = false, bool IsOfEarlierDefinition = false);
}
