using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.Reports.Replay;
using TopK.Reports.Trials;
using TopK.WorkerNode;

namespace TopK.Tests.Coordinator;

public sealed class UpgradeTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Formats => [.. Directory.GetDirectories(RepositoryPath("tests/fixtures"), "format-*").Select(Path.GetFileName)];

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Every_format_has_its_fixture() => Assert.Equal(TopK.Messages.Formats.Latest, Formats.Count);

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_released_SQLite_store_opens_resumes_and_exports(string format)
    {
        File.Copy(RepositoryPath($"tests/fixtures/{format}/topk.db"), sandbox.PathOf("topk.db"));
        await AssertResumes(format, sandbox.PathOf("topk.db"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_released_PostgreSQL_store_opens_resumes_and_exports(string format)
    {
        RequireTime();
        using var postgres = await Postgres.Create();
        await postgres.Client("psql", "", "-q", "-v", "ON_ERROR_STOP=1", "-f", RepositoryPath($"tests/fixtures/{format}/postgres.sql"), "topk");
        await AssertResumes(format, postgres.Url);
    }

    /// <summary>A released trial must come out as it did.</summary>
    private static void AssertReplays(Store store, string study)
    {
        using var journal = store.OpenJournal(study);
        var stored = new StoredStudy(journal, Cancellation);
        using var files = FileCache.Of(stored.Study.Definition, allowsCode: true);
        var replays = TrialReplay.Sample(stored.Trials(), 20, new(1)).SelectMany(trial => TrialReplay.Run(stored, trial.Cell, trial.Replicate, batch => BatchRunner.Run(batch, files, threads: 1, Cancellation)));
        Assert.All(replays, replay => Assert.True(replay.Differences.Count == 0, replay.Verdict));
    }

    private async Task AssertResumes(string format, string address)
    {
        string[] studies = ["grid", "search"];
        var released = studies.ToDictionary(study => study, study => Row.Read(RepositoryPath($"tests/fixtures/{format}/{study}.csv")));

        // Later releases may add columns, so rows are compared on the released ones.
        List<string> Lines(string study, IEnumerable<Row> rows) => [.. rows.Select(row => string.Join(',', released[study][0].Columns.Select(column => row[column])))];
        List<string> Released(string study) => Lines(study, released[study]);
        List<string> Exported(string study) => Lines(study, Row.Parse(StoreSuite.Export(address, study)));
        Assert.Equal(studies.Select(Released), studies.Select(Exported));

        using (var store = Store.At(address))
        {
            Array.ForEach(studies, study => AssertReplays(store, study));
        }

        string seed = Ports.Loopback(), http = Ports.Loopback();
        var coordinator = sandbox.Start("coordinator", "--store", address, "--listen", seed, "--http", http);
        sandbox.Start("worker", "--seeds", seed, "--threads", "1", "--allow-code");
        using var reader = new StoreSource(Store.At(address));
        await Until(
            async () => (await reader.StatusAsync("", Cancellation)).Studies.All(study => study.State == StudyState.Finished && study.TrialsDone == study.TrialsTotal),
            () => $"both studies to finish unasked:\n{coordinator.Error}");

        Assert.All(studies, study => Assert.ProperSuperset(Released(study).ToHashSet(), Exported(study).ToHashSet()));
    }
}
