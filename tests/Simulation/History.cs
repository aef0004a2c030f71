using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;
using TopK.WorkerNode;

namespace TopK.Tests.Simulation;

internal sealed class BrokenPromiseException(string message) : Exception(message);

internal enum PlantedBug
{
    None,
    AcknowledgeBeforeCommit,
    NeverReassign,
    NeverCancelInherited,
    ForgetTheMark,
    BlameAtTheFirstLoss,
    GiveUpAtTheFirstFailure,
    IgnoreRetries,
}

/// <summary>One seeded history: studies are run through a spell of faults, and must then finish with the right results.</summary>
internal sealed class History
{
    private const double SecondsToFinish = 900, SecondsToFallIdle = 60, SecondsToDeliver = 30;

    private readonly int seed;
    private readonly double secondsPerFit;
    private readonly bool hasPoison;
    private readonly bool hasGlutton;

    public History(int seed, PlantedBug bug = PlantedBug.None)
    {
        (this.seed, Bug) = (seed, bug);
        World = new(seed);
        secondsPerFit = World.Random.GetItems([0.002, 0.1, 0.5], 1)[0];

        // The bug that blames too soon gets only sound trials to blame.
        var hasUnsoundTrials = bug != PlantedBug.BlameAtTheFirstLoss;
        (hasPoison, hasGlutton) = (World.Random.Next(8) == 0 && hasUnsoundTrials, World.Random.Next(4) == 0 && hasUnsoundTrials);
        var settings = new SchedulerOptions { SnapshotBytes = 8000, Window = World.Random.Next(2) == 0 ? 4 : 1000 };
        Witness = new(this);
        Coordinator = new(this, bug switch
        {
            PlantedBug.NeverReassign => settings with { SilenceSeconds = 1e9, StallSeconds = 1e9 },
            PlantedBug.BlameAtTheFirstLoss => settings with { LossesBeforeIsolation = 1, DeathsBeforeSetAside = 1 },
            PlantedBug.GiveUpAtTheFirstFailure => settings with { FailuresBeforeGivingUp = 1 },
            _ => settings,
        });
    }

    public PlantedBug Bug { get; }

    public World World { get; }

    public Witness Witness { get; }

    public SimulatedCoordinator Coordinator { get; }

    public Dictionary<string, SimulatedWorker> Workers { get; } = [];

    public BatchResult Compute(Batch batch, Func<SeriesKey, int, TrialStatus?>? mishap)
    {
        var result = Scenario.Compute(batch, batch.Study == "d" ? secondsPerFit / 10 : secondsPerFit, mishap);
        var ofOwnModels = result.Cells.SelectMany(cell => cell.Series).Where(series => series.Estimator != "mle" && batch.Files.Count > 0);
        result.FailedCalls.Add(ofOwnModels.SelectMany(series => series.Status.Where(status => status >= TrialStatus.Failed), (series, _) => series.Estimator).CountBy(model => model).ToDictionary());
        return result;
    }

    /// <summary>In some histories one trial kills every worker that starts it.</summary>
    public bool IsPoisoned(Batch batch) => hasPoison && batch.Study == "a" && Holds(batch, replicate: 4, cell => (cell.N, cell.Delta) == (10, 2));

    /// <summary>In some histories one trial needs more memory than it states, and all but the largest workers abandon it.</summary>
    public bool RunsOutOfMemory(Batch batch, WorkerIdentity worker) =>
        hasGlutton && batch.Study is ("b" or "e") && worker.MemoryBytes < 1000 && Holds(batch, replicate: 2, cell => cell.Delta == 1);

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

    private static bool Holds(Batch batch, int replicate, Func<Cell, bool> isTheCell) =>
        batch.From <= replicate && replicate < batch.From + batch.Count && batch.Series().Any(series => isTheCell(series.Cell));

    private void Play()
    {
        var studies = World.Random.GetItems(Scenario.All, 1 + World.Random.Next(3)).Distinct().ToList();
        var faultSeconds = 5 + 25 * World.Random.NextDouble();
        World.Hostility = 0.3 + 1.7 * World.Random.NextDouble();
        Coordinator.Start();
        foreach (var study in studies)
        {
            var first = World.Strikes("another study has the name", 0.25) ? study.Decoy : study.First;
            World.Within(1, () => Coordinator.Ask(first.AsSubmission(), _ => { }));
            World.Within(faultSeconds, () => Coordinator.Ask(study.Extended.AsSubmission(), _ => { }));
        }

        World.Every(1, () => Disturb(World.Random.GetItems([.. studies], 1)[0]));
        World.RunUntil(faultSeconds, () => false);
        World.Hostility = 0;

        Finish(studies, retries: false);

        // Only after everything has been judged, so that it heals nothing.
        var troubled = studies.FindAll(HasPassingFailures);
        if (troubled.Count > 0)
        {
            World.Note("retried in the end");
            World.RunUntil(World.Now + SecondsToDeliver, () => false);
            Finish(troubled, retries: true);
            Check(!troubled.Exists(HasPassingFailures), "a failure that has passed outlasts a retry");
        }
    }

    private bool HasPassingFailures(Scenario study) => StandingFailures(study.Name).Any(fit => !Scenario.Fails(study.Name, fit.Series, fit.Replicate));

    private void Finish(List<Scenario> studies, bool retries)
    {
        var followers = studies.ConvertAll(study => new Follower(this, study, retries));
        World.RunUntil(World.Now + SecondsToFinish, () => followers.TrueForAll(follower => follower.IsFinished));
        followers.ForEach(follower => Check(follower.IsFinished, $"the study {follower.Name} did not finish once the faults had stopped"));
        studies.ForEach(Verify);

        World.RunUntil(World.Now + SecondsToFallIdle, () => !Workers.Values.Any(worker => worker.IsBusy));
        Check(!Workers.Values.Any(worker => worker.IsBusy), "a worker goes on with a batch that no study wants");
    }

    private List<TrialOutcome> Rows(string study)
    {
        using var journal = new InlineStudy();
        journal.Events.AddRange(Coordinator.Journals[study]);
        return Scenario.Rows(journal);
    }

    /// <summary>Replaces dead workers as an orchestrator would, and strikes at random while the faults last.</summary>
    private bool Disturb(Scenario study)
    {
        var sound = Workers.Values.Where(worker => worker is { IsAlive: true, IsStalled: false, IsLeaving: false }).ToList();
        if (sound.Count < 2 || !sound.Exists(worker => worker.Identity.MemoryBytes >= 200) || !sound.Exists(worker => worker.Code == CodeSupport.Runs))
        {
            AddWorker();
        }

        foreach (var worker in sound)
        {
            worker.IsAlive &= !World.Strikes("worker killed", 0.05);
            worker.IsStalled |= World.Strikes("worker stalled", 0.015);
            Sometimes("worker frozen", 0.02, () => worker.Freeze(20 * World.Random.NextDouble()));
            Sometimes("worker leaves", 0.02, worker.Leave);
        }

        Sometimes("coordinator killed", 0.03, Coordinator.Crash);
        Sometimes("paused", 0.02, () => Coordinator.Ask(new() { Pause = study.Name }, _ => { }));
        Sometimes("resumed", 0.1, () => Coordinator.Ask(new() { Resume = study.Name }, _ => { }));
        Sometimes("deleted", 0.03, () => Coordinator.Delete(study.Name));
        Sometimes("submitted again", 0.05, () => Coordinator.Ask(study.First.AsSubmission(), _ => { }));
        Sometimes("merged", study.SoundBatches.Length > 0 ? 0.15 : 0, () => Merge(study));
        Sometimes("retried", 0.05, () => Coordinator.Ask(new(study.Extended.AsSubmission()) { RetriesFailed = true }, _ => { }));
        return true;
    }

    private void Merge(Scenario study)
    {
        var results = World.Random.GetItems(study.SoundBatches, 2).Select(batch => batch.Clone());
        Coordinator.Ask(new() { Merge = new() { Study = study.Name, Results = { results } } }, _ => { });
    }

    private void AddWorker()
    {
        var id = Decimals.Text(Workers.Count);
        var code = World.Random.Next(8) switch { 0 => CodeSupport.NotAllowed, 1 or 2 => CodeSupport.FailsToLoad, _ => CodeSupport.Runs };
        Workers[id] = new(this, new(id, id, World.Random.Next(1, 4), World.Random.GetItems([100L, 200, 1000], 1)[0]), code);
    }

    private void Sometimes(string fault, double chance, Action action)
    {
        if (World.Strikes(fault, chance))
        {
            action();
        }
    }

    private void Verify(Scenario study)
    {
        var ledger = Coordinator.Recover(study.Name);
        var setAside = ledger.Results.TroubledSeries
            .SelectMany(series => ledger[series].SetAside.Members, (series, replicate) => (Series: series, Replicate: replicate)).ToHashSet();
        var failed = StandingFailures(study.Name);
        var mishaps = setAside.Select(fit => (fit, TrialStatus.SetAside)).Concat(failed.Select(fit => (fit, TrialStatus.Failed))).ToDictionary();
        Check(setAside.All(fit => Witness.Justifies(study.Name, fit.Series, fit.Replicate)), "the ledger sets aside a trial that no event did");
        Check(Rows(study.Name).SequenceEqual(study.With(mishaps)), $"the trials of {study.Name} are not those of an undisturbed run");

        var trialsSetAside = setAside.DistinctBy(fit => (fit.Series.Cell, fit.Replicate)).Count();
        Check(!study.HasFixedTrials || StatusReport.Stored(ledger).TrialsSetAside == trialsSetAside, "the status miscounts what is set aside");
        VerifyCounts(study, ledger, failed);
    }

    /// <summary>
    /// From the journal alone: a failure stands until a retry, or until a success brings something new of its trial.
    /// It does not count while the trial has every metric that is wanted.
    /// </summary>
    private HashSet<(SeriesKey Series, int Replicate)> StandingFailures(string study)
    {
        HashSet<(SeriesKey, int)> failed = [];
        HashSet<((SeriesKey, int), string)> measured = [];
        bool Has((SeriesKey, int) fit, IEnumerable<string> metrics) => metrics.All(metric => measured.Contains((fit, metric)));
        foreach (var happened in Coordinator.Journals[study])
        {
            if (happened.HasRetried)
            {
                failed.Clear();
            }

            foreach (var (series, replicate, status) in Scenario.Fits(happened))
            {
                var (fit, batch) = ((series, replicate), happened.Recorded);
                if (status == TrialStatus.Failed && !Has(fit, batch.Metrics.Concat(batch.StudyMetrics)))
                {
                    failed.Add(fit);
                }
                else if (status == TrialStatus.Ok && !Has(fit, batch.Metrics))
                {
                    failed.Remove(fit);
                    measured.UnionWith(batch.Metrics.Select(metric => (fit, metric)));
                }
            }
        }

        var wanted = Coordinator.Recover(study).Study.Recording.Identities;
        failed.RemoveWhere(fit => Has(fit, wanted));
        return failed;
    }

    /// <summary>The coordinator's own counts, recovered through its snapshots, against a count from the definition of success.</summary>
    private void VerifyCounts(Scenario study, StudyLedger ledger, HashSet<(SeriesKey, int)> failed)
    {
        foreach (var series in Coordinator.Journals[study.Name].SelectMany(happened => happened.Recorded?.Series() ?? []).Distinct())
        {
            var outcomes = ledger[series].Done.Members.ToLookup(replicate => failed.Contains((series, replicate)));
            var successes = outcomes[false].Count(replicate => Scenario.Succeeds(series.Cell, series.Estimator.Identity, replicate));
            Check(ledger[series].Between(0, Ladder.Rungs[^1]).Successes == successes, "a result counts twice, or not at all");
            Check(ledger[series].Failed.Members.SequenceEqual(outcomes[true]), "the failed trials are not those that threw");
        }
    }
}
