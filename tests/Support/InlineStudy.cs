using Microsoft.Data.Sqlite;
using TopK.Algorithms.Numerics;
using TopK.Cli.Commands;
using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;
using TopK.Hosting;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;
using TopK.Reports.Trials;
using TopK.Studies.Ledger;
using TopK.Studies.Merging;
using TopK.WorkerNode;

namespace TopK.Tests.Support;

/// <summary>Runs studies through the real scheduler on the calling thread, with the journal in a list.</summary>
internal sealed class InlineStudy(Func<Batch, BatchResult>? compute = null) : IStudyJournal
{
    private FileCache files = new();
    private uint epoch;

    public List<StudyEvent> Events { get; } = [];

    public long FitsComputed { get; private set; }

    /// <summary>As the scheduler saw the study when the last run stopped.</summary>
    public StudyStatus Status { get; private set; } = new();

    public StoredStudy Stored => new(this, Cancellation);

    public StudyLedger Ledger
    {
        get
        {
            var ledger = new StudyLedger();
            ReadAll().ToList().ForEach(ledger.Apply);
            return ledger;
        }
    }

    public StudySummary Summary => new(Stored, new() { Keeps = _ => true });

    public string SummaryCsv => Table("summary.csv");

    public string TrialsCsv => Export(Stored);

    public static InlineStudy Of(string yaml, Func<Batch, BatchResult>? compute = null) => new InlineStudy(compute).Run(yaml);

    /// <summary>Runs a study with the code and graphs that it names.</summary>
    public static InlineStudy OfFile(string path) => new InlineStudy().RunFile(path);

    /// <summary>Reads a study as `topk run` does.</summary>
    public static (StudyDefinition Study, FileCache Files) Load(string path)
    {
        if (File.ReadAllText(path).Contains(".py", StringComparison.Ordinal))
        {
            Python.OfferHere();
        }

        var (study, files, _) = LocalStudy.Load(TopK.Cli.Program.Commands().Parse(["plan", path]), Cancellation);
        return (study, files);
    }

    public static string Export(StoredStudy stored) => Text(stream => StudyTables.Exporter("trials.csv")(stream, stored));

    public string Table(string file) => Text(stream => StudyTables.Write(file, stream, Stored));

    public InlineStudy Run(string yaml, int threads = 1, int mostBatches = int.MaxValue, Random? shuffle = null) => Run(StudyOf(yaml), threads, mostBatches, shuffle);

    public InlineStudy RunFile(string path)
    {
        (var study, files) = Load(path);
        using (files)
        {
            return Run(study);
        }
    }

    /// <summary>Starts a new scheduler on the journal so far, as a new process would.</summary>
    /// <param name="shuffle">If given, batches finish in a random order.</param>
    public InlineStudy Run(StudyDefinition study, int threads = 1, int mostBatches = int.MaxValue, Random? shuffle = null, bool retriesFailed = false)
    {
        var scheduler = Restart();
        var (batches, finder) = (new List<Batch>(), new EstimateFinder());
        CarryOut(scheduler.Hear(new() { Worker = "w", Sequence = 1, Threads = threads, MemoryBytes = long.MaxValue, Abilities = { Abilities.OfThisRelease, Abilities.OfCode } }, default));
        CarryOut(scheduler.Control(new(study.AsSubmission()) { RetriesFailed = retriesFailed }, this, default));
        CarryOut(scheduler.Tick(default));
        while (batches.Count > 0 && mostBatches-- > 0)
        {
            var next = shuffle?.Next(batches.Count) ?? 0;
            if (batches[next].HasKeptEstimates)
            {
                batches[next] = new(batches[next]) { Kept = finder.Find(batches[next], this) };
            }

            var result = compute?.Invoke(batches[next]) ?? BatchRunner.Run(batches[next], files, Compute.Serial);
            batches.RemoveAt(next);
            result.Worker = "w";
            FitsComputed += (long)result.Count * result.Series().Count();
            CarryOut(scheduler.Record(result, default));
        }

        Status = StatusIn(scheduler);
        return this;

        void CarryOut(Effect[] effects) => this.CarryOut(scheduler, effects, batches);
    }

    /// <summary>As <c>topk merge</c> does, one batch to a request.</summary>
    /// <returns>The fits that were added.</returns>
    public long Merge(IEnumerable<InlineStudy> others, int mostBatches = int.MaxValue)
    {
        var sources = others.Select((other, index) => new MergeSide($"source {index + 1}", new(other, Cancellation))).ToList();
        var target = Events.Count == 0 ? null : new MergeSide("the target", new(this, Cancellation));
        if (Agreement.Objection(target is null ? sources : [target, .. sources]) is { } objection)
        {
            throw new BadInputException(objection);
        }

        var (scheduler, study) = (Restart(), (target ?? sources[0]).Outline.Definition);
        CarryOut(scheduler, scheduler.Control(new(study.AsSubmission()) { OnlyIfAbsent = true }, this, default), []);
        var additions = new NewResults(study.Name, target, sources).All().Take(mostBatches).ToList();
        foreach (var addition in additions)
        {
            CarryOut(scheduler, scheduler.Control(new() { Merge = new() { Study = study.Name, Results = { addition.Result } } }, this, default), []);
        }

        Status = StatusIn(scheduler);
        return additions.Sum(addition => addition.Fits);
    }

    /// <summary>Writes the journal into a SQLite store, as the coordinator would have.</summary>
    public void SaveTo(string path)
    {
        var study = Events[0].Defined;
        using var store = Store.At(path);
        store.HoldWriter();
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        connection.Execute("BEGIN");
        foreach (var (position, bytes) in ReadAll())
        {
            connection.Execute(
                "INSERT INTO topk_journal (deleted, persistence_id, sequence_number, created, identifier, manifest, message) VALUES (0, @p0, @p1, 0, 7411, @p2, @p3)",
                StudyRows.PersistenceId(study.Name), position, ProtobufSerializer.EventManifest, bytes);
        }

        connection.Execute("COMMIT");
    }

    public IEnumerable<JournalRecord> ReadAll() => Events.Records();

    public JournalRecord Read(long position) => Events.Record(position);

    public void Dispose()
    {
    }

    private Scheduler Restart() => new(ActorSystems.Scheduling, ++epoch, Events.Count == 0 ? [] : [new(Ledger.Study.Name, Ledger)]);

    private StudyStatus StatusIn(Scheduler scheduler) => scheduler.Control(new() { Status = "" }, this, default).OfType<Reply>().Single().Message.Studies[^1];

    private void CarryOut(Scheduler scheduler, Effect[] effects, List<Batch> issued)
    {
        issued.AddRange(effects.OfType<Send>().Select(send => send.Message).OfType<Batch>());
        if (effects.OfType<Reply>().FirstOrDefault(reply => reply.Message.Verdict != Verdict.Done) is { } refusal)
        {
            throw new BadInputException(refusal.Message.Message);
        }

        foreach (var append in effects.OfType<Append>())
        {
            Events.AddRange(append.Events());
            CarryOut(scheduler, scheduler.Stored(append.Study, default), issued);
        }
    }

    private static string Text(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }
}
