using TopK.Algorithms.Trials;
using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;

namespace TopK.Tests.Simulation;

internal sealed class BrokenPromiseException(string message) : Exception(message);

internal enum PlantedBug
{
    None,
    AcknowledgeBeforeCommit,
    NeverReassign,
}

/// <summary>One seeded history: studies are run through a spell of faults, and must then finish with the right results.</summary>
internal sealed class History
{
    private const double SecondsToFinish = 900;

    // Each pair is a study and its extension.
    private static readonly (string First, string Extended)[] Texts =
    [
        ("{name: a, trials: 6, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 2]}}",
            "{name: a, trials: 11, estimators: [mle, mle-er], grid: {n: [10, 20], p: 1, L: 1, k: 1, delta: [1, 2]}}"),
        ("{name: b, trials: 10, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 4]}}",
            "{name: b, trials: {min: 10, max: 45, half-width: 0.17}, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 4]}}"),
        ("{name: c, trials: 2, graphs: independent, estimators: mle, grid: {n: 20, p: 1, L: [1, 2], k: 1, delta: 1}}",
            "{name: c, trials: 5, graphs: independent, estimators: mle, grid: {n: 20, p: 1, L: [1, 2, 3], k: 1, delta: 1}}"),
    ];

    private static readonly Lazy<(StudyData First, StudyData Extended, List<string> Expected)[]> Studies = new(() => Array.ConvertAll(Texts, text =>
        (StudyOf(text.First, bytesPerItem: 10), StudyOf(text.Extended, bytesPerItem: 10), Rows(InlineStudy.Of(text.Extended, batch => Synthetic.Result(batch, Succeeds))))));

    private readonly int seed;
    private readonly double secondsPerFit;
    private readonly bool hasPoison;

    public History(int seed, PlantedBug bug = PlantedBug.None)
    {
        this.seed = seed;
        World = new(seed);
        secondsPerFit = World.Random.GetItems([0.002, 0.1, 0.5], 1)[0];
        hasPoison = World.Random.Next(8) == 0;
        var settings = new SchedulerOptions(Trial.Revision) { SnapshotBytes = 8000, Window = World.Random.Next(2) == 0 ? 4 : 1000 };
        settings = bug == PlantedBug.NeverReassign ? settings with { SilenceSeconds = 1e9, StallSeconds = 1e9 } : settings;
        Coordinator = new(this, settings) { TrustsUnfinishedWrites = bug == PlantedBug.AcknowledgeBeforeCommit };
    }

    public World World { get; }

    public SimulatedCoordinator Coordinator { get; }

    public Dictionary<string, SimulatedWorker> Workers { get; } = [];

    public BatchResult Compute(Batch batch) => Synthetic.Result(batch, Succeeds, secondsPerFit);

    /// <summary>In some histories one trial kills every worker that starts it.</summary>
    public bool IsPoisoned(Batch batch) =>
        batch.Series().Any(series => Enumerable.Range(batch.From, batch.Count).Any(replicate => IsPoison(batch.Study, series.Cell, replicate)));

    public void Check(bool holds, string broken)
    {
        if (!holds)
        {
            throw new BrokenPromiseException(string.Create(CultureInfo.InvariantCulture, $"Seed {seed}, at {World.Now:F1} s: {broken}."));
        }
    }

    public void Run()
    {
        try
        {
            Play();
        }
        catch (InvalidOperationException broken)
        {
            Check(false, broken.ToString());
        }
    }

    private void Play()
    {
        var studies = World.Random.GetItems(Studies.Value, 2).Distinct().ToList();
        var faultSeconds = 5 + 25 * World.Random.NextDouble();
        World.Hostility = 0.3 + 1.7 * World.Random.NextDouble();
        Coordinator.Start();
        foreach (var study in studies)
        {
            World.Within(1, () => Coordinator.Ask(new() { Submit = study.First }, _ => { }));
            World.Within(faultSeconds, () => Coordinator.Ask(new() { Submit = study.Extended }, _ => { }));
        }

        World.Every(1, () => Disturb(studies[0].First.Name));
        World.RunUntil(faultSeconds, () => false);
        World.Hostility = 0;

        // Workers that die three times by chance can get a sound trial set aside. The next run must then finish it.
        studies.ForEach(study => RunToTheEnd(study.Extended));
        studies.Where(study => Rows(study.First.Name).Count < Unpoisoned(study.Extended.Name, study.Expected).Count).ToList().ForEach(study => RunToTheEnd(study.Extended));
        studies.ForEach(study => Verify(study.Extended.Name, study.Expected));
    }

    private static bool Succeeds(Cell cell, string estimator, int replicate) => Synthetic.Uniform(0, cell, estimator, replicate) < (double)cell.Delta / 4.4;

    private static List<string> Rows(InlineStudy run) => [.. run.Stored.Trials().Select(row => $"{row.Series.Cell.N} {row.Series.Cell.Delta} {row.Replicate} {row.Series.Cell.L} {row.Series.Estimator} {row.Exact}")];

    private List<string> Rows(string study)
    {
        using var journal = new InlineStudy();
        journal.Events.AddRange(Coordinator.Journals[study]);
        return Rows(journal);
    }

    private bool IsPoison(string study, Cell cell, int replicate) => hasPoison && (study, cell.N, cell.Delta, replicate) == ("a", 10, 2, 4);

    private List<string> Unpoisoned(string study, List<string> rows) => rows.FindAll(row => !(hasPoison && study == "a" && row.StartsWith("10 2 4 ", StringComparison.Ordinal)));

    /// <summary>Replaces dead workers as an orchestrator would, and strikes at random while the faults last.</summary>
    private bool Disturb(string study)
    {
        var sound = Workers.Values.Where(worker => worker is { IsAlive: true, IsStalled: false, IsLeaving: false }).ToList();
        if (sound.Count < 2 || !sound.Exists(worker => worker.Identity.MemoryBytes >= 200))
        {
            var id = Decimals.Text(Workers.Count);
            Workers[id] = new(this, new(id, id, World.Random.Next(1, 4), World.Random.GetItems([100L, 200, 1000], 1)[0], 0));
        }

        foreach (var worker in sound)
        {
            worker.IsAlive &= !World.Strikes("worker killed", 0.05);
            worker.IsStalled |= World.Strikes("worker stalled", 0.015);
            Sometimes("worker frozen", 0.02, () => worker.Freeze(20 * World.Random.NextDouble()));
            Sometimes("worker leaves", 0.02, worker.Leave);
        }

        Sometimes("coordinator killed", 0.02, Coordinator.Crash);
        Sometimes("paused", 0.02, () => Coordinator.Ask(new() { Pause = study }, _ => { }));
        Sometimes("resumed", 0.1, () => Coordinator.Ask(new() { Resume = study }, _ => { }));
        return true;
    }

    private void Sometimes(string fault, double chance, Action action)
    {
        if (World.Strikes(fault, chance))
        {
            action();
        }
    }

    /// <summary>Submits as a client would: until it is answered, and never again after that.</summary>
    private void RunToTheEnd(StudyData study)
    {
        var (isSubmitted, isFinished) = (false, false);
        World.Every(1, () =>
        {
            Coordinator.Ask(isSubmitted ? new() { Status = study.Name } : study.AsSubmission(), reply =>
                (isSubmitted, isFinished) = (true, reply.Studies[0].State == StudyState.Finished));
            return !isFinished;
        });
        World.RunUntil(World.Now + SecondsToFinish, () => isFinished);
        Check(isFinished, $"the study {study.Name} did not finish once the faults had stopped");
    }

    private void Verify(string study, List<string> expected)
    {
        Check(Rows(study).SequenceEqual(Unpoisoned(study, expected)), $"the trials of {study} are not those of an undisturbed run");

        // The coordinator's own counts, recovered through its snapshots, against a count from the definition of success.
        var ledger = Coordinator.Recover(study);
        foreach (var series in ledger.Study.Questions)
        {
            var done = ledger[series].Done.Ranges.SelectMany(range => Enumerable.Range(range.From, range.To - range.From));
            Check(ledger[series].Between(0, Ladder.Rungs[^1]).Successes == done.Count(replicate => Succeeds(series.Cell, series.Estimator, replicate)), "a result counts twice, or not at all");
        }

        Check(StatusReport.Stored(ledger) is { TrialsFailed: 0 } status && status.TrialsSetAside == (hasPoison && study == "a" ? 1 : 0), "a sound trial is blamed");
    }
}
