using TopK.Algorithms.Trials;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.Hosting.Replay;
using TopK.Reports.Trials;

namespace TopK.Tests.Coordinator;

public sealed class UpgradeTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Formats => [.. Directory.GetDirectories(RepositoryPath("tests/fixtures"), "format-*").Select(Path.GetFileName)];

    public void Dispose() => sandbox.Dispose();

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
        using var postgres = await Postgres.Create();
        await postgres.Client("psql", "", "-q", "-v", "ON_ERROR_STOP=1", "-f", RepositoryPath($"tests/fixtures/{format}/postgres.sql"), "topk");
        await AssertResumes(format, postgres.Url);
    }

    /// <summary>Until the revision is raised, a released trial must come out as it did.</summary>
    private static void AssertReplays(Store store, string study)
    {
        using var journal = store.OpenJournal(study);
        var stored = new StoredStudy(journal, Cancellation);
        var replays = TrialReplay.Sample(stored, 20, new(1)).SelectMany(trial => TrialReplay.Run(stored, trial.Cell, trial.Replicate, new(), threads: 1, Cancellation));
        Assert.All(replays, replay => Assert.True(replay.Stored.Value.Revision != Trial.Revision || replay.Differences.Count == 0, replay.Verdict));
    }

    private async Task AssertResumes(string format, string address)
    {
        string[] studies = ["grid", "search"];
        var released = studies.Select(study => Row.Read(RepositoryPath($"tests/fixtures/{format}/{study}.csv"))).ToList();

        // Later releases may add columns, so rows are compared on the released ones.
        List<string> Lines(IEnumerable<Row> rows) => [.. rows.Select(row => string.Join(',', released[0][0].Columns.Select(column => row[column])))];
        List<string> Exported(string study) => Lines(Row.Parse(StoreSuite.Export(address, study)));
        Assert.Equal(released.Select(Lines), studies.Select(Exported));

        using (var store = Store.At(address))
        {
            Array.ForEach(studies, study => AssertReplays(store, study));
        }

        string seed = Ports.Loopback(), http = Ports.Loopback();
        var coordinator = sandbox.Start("coordinator", "--store", address, "--listen", seed, "--http", http);
        sandbox.Start("worker", "--seeds", seed, "--threads", "1");
        using var reader = new StoreSource(Store.At(address));
        await Until(
            async () => (await reader.StatusAsync("", Cancellation)).Studies.All(study => study.State == StudyState.Finished && study.TrialsDone == study.TrialsTotal),
            () => $"both studies to finish unasked:\n{coordinator.Error}");

        Assert.All(studies.Zip(released), pair => Assert.ProperSuperset(Lines(pair.Second).ToHashSet(), Exported(pair.First).ToHashSet()));
    }
}
