using System.Text;
using Google.Protobuf;
using TopK.Algorithms.Numerics;
using TopK.Coordinator.Scheduling;
using TopK.Reports;
using TopK.Reports.Trials;
using TopK.Studies.Files;
using TopK.WorkerNode;

namespace TopK.Tests.Histories;

/// <summary>Whatever was done to a store before, everything that a user sees is what a fresh run of the same file shows.</summary>
public sealed class EditHistoryTests : IDisposable
{
    private const int Edits = 8;

    private readonly Sandbox sandbox = new();
    private readonly FileCache files = new(allowsCode: true);
    private readonly List<string> story = [];

    /// <summary>TOPK_TEST_EDIT_HISTORIES asks for more.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.Parse(
        Environment.GetEnvironmentVariable("TOPK_TEST_EDIT_HISTORIES") ?? (RunsLongTests ? "20" : "4"), CultureInfo.InvariantCulture))];

    private string Outage => sandbox.PathOf("outage");

    public void Dispose()
    {
        TestContext.Current.TestOutputHelper.WriteLine(string.Join("\n\n", story));
        files.Dispose();
        sandbox.Dispose();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void After_any_history_of_edits_the_report_and_the_status_are_a_fresh_runs(int seed)
    {
        Python.OfferHere();
        var (random, store, coauthor) = (new Random(seed), NewStore(), NewStore());
        List<Draft> drafts = [Draft.First(random)];
        for (var edit = 0; edit < Edits; edit++)
        {
            var study = Read(drafts[^1]);
            if (random.Next(3) == 0)
            {
                story.Add("# in another store, which is then merged");
                Play(coauthor, study, random);
                Merge(store, coauthor, random);
            }
            else
            {
                Play(store, study, random);
            }

            AssertStatusAgreesWithTables(store);

            // People often go back to what they had.
            drafts.Add(random.Next(3) == 0 ? drafts[random.Next(drafts.Count)] : drafts[^1].Edited(random));
        }

        var last = Read(drafts[^1]);
        store.Run(last, threads: 2, shuffle: random, retriesFailed: true);
        var fresh = NewStore().Run(last);

        Assert.Equal(Describe(fresh.Status), Describe(store.Status));
        Assert.Equal(Describe(fresh.Status), Describe(StatusReport.Stored(store.Ledger)));
        Assert.Equal(fresh.TrialsCsv, store.TrialsCsv);
        AssertEqualReports(fresh, store);
        Assert.Equal(fresh.TrialsCsv, AsServedToReleasedClients(store).TrialsCsv);
        Assert.Equal(fresh.SummaryCsv, AsServedToReleasedClients(store).SummaryCsv);
    }

    /// <summary>The exit code follows from the state and these counts.</summary>
    private static string Describe(StudyStatus status) => string.Join(
        '\n',
        [
            $"{status.State}: {status.TrialsDone} of {status.TrialsTotal}, {status.TrialsFailed} failed, {status.TrialsSetAside} set aside",
            .. status.Problems.Concat(status.Warnings).Select(problem => $"{problem.Count} from {problem.Cell.Keys}, {problem.Replicate}: {Problems.OriginOf(problem.Cause)}"),
        ]);

    /// <summary>This must hold before any retry too, which would heal it.</summary>
    private static void AssertStatusAgreesWithTables(InlineStudy store)
    {
        var failed = store.Stored.Trials().Where(row => row.Status == TrialStatus.Failed).DistinctBy(row => (row.Series.Cell, row.Replicate));

        Assert.Equal(failed.Count(), store.Status.TrialsFailed);
        Assert.Equal(store.Summary.Totals.Missing == 0, store.Status.TrialsDone == store.Status.TrialsTotal);
    }

    private static InlineStudy AsServedToReleasedClients(InlineStudy store)
    {
        var served = new InlineStudy();
        served.Events.AddRange(PlainJournal.AsReleased(store.Stored).Select(happened => new JournalRecord(0, happened.ToByteArray()).Parse()));
        return served;
    }

    private static void Merge(InlineStudy store, InlineStudy source, Random random)
    {
        if (random.Next(4) == 0)
        {
            store.Merge([source], mostBatches: random.Next(6));
            return;
        }

        store.Merge([source]);
        var records = store.Events.Count;

        Assert.Equal(0, store.Merge([source]));
        Assert.Equal(records, store.Events.Count);
    }

    private InlineStudy NewStore() => new(batch => BatchRunner.Run(batch, files, Compute.Serial));

    private StudyDefinition Read(Draft draft)
    {
        story.Add($"{draft.Yaml}\n# version {draft.Edit} of the code");
        sandbox.Write("models.py", draft.Code(Outage));
        return new StudyFile(sandbox.PathOf("s.yaml"), draft.Yaml).Parse(files.ForReading(_ => { }, Cancellation));
    }

    private void Play(InlineStudy store, StudyDefinition study, Random random)
    {
        var (hasOutage, isKilled, retries) = (random.Next(3) == 0, random.Next(4) == 0, random.Next(6) == 0);
        story.Add($"# outage: {hasOutage}, killed: {isKilled}, --retry-failed: {retries}");
        if (hasOutage)
        {
            File.WriteAllText(Outage, "");
        }

        store.Run(study, threads: random.Next(1, 4), mostBatches: isKilled ? random.Next(1, 12) : int.MaxValue, random, retries);
        File.Delete(Outage);
    }

    private void AssertEqualReports(InlineStudy fresh, InlineStudy edited)
    {
        var expected = ReportFolder.Write(fresh.Stored, TrialInspector.FirstGraph, sandbox.PathOf("fresh"), new()).Files;
        var actual = ReportFolder.Write(edited.Stored, TrialInspector.FirstGraph, sandbox.PathOf("edited"), new()).Files;
        string Bytes(string path) => File.ReadAllText(sandbox.PathOf(path), Encoding.Latin1);

        Assert.Equal(expected, actual);
        Assert.All(expected, file => Assert.Equal(Bytes($"fresh/{file}"), Bytes($"edited/{file}")));
    }
}
