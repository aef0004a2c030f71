using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;

namespace TopK.Tests.Simulation;

internal sealed class BrokenPromiseException(string message) : Exception(message);

internal enum PlantedBug
{
    None,
    AcknowledgeBeforeCommit,
    NeverReassign,
    NeverCancelInherited,
    ForgetTheMark,
}

/// <summary>One seeded history: studies are run through a spell of faults, and must then finish with the right results.</summary>
internal sealed class History
{
    private const double SecondsToFinish = 900, SecondsToFallIdle = 60;

    private readonly int seed;
    private readonly double secondsPerFit;
    private readonly bool hasPoison;

    public History(int seed, PlantedBug bug = PlantedBug.None)
    {
        (this.seed, Bug) = (seed, bug);
        World = new(seed);
        secondsPerFit = World.Random.GetItems([0.002, 0.1, 0.5], 1)[0];
        hasPoison = World.Random.Next(8) == 0;
        var settings = new SchedulerOptions { SnapshotBytes = 8000, Window = World.Random.Next(2) == 0 ? 4 : 1000 };
        settings = bug == PlantedBug.NeverReassign ? settings with { SilenceSeconds = 1e9, StallSeconds = 1e9 } : settings;
        Coordinator = new(this, settings);
    }

    public PlantedBug Bug { get; }

    public World World { get; }

    public SimulatedCoordinator Coordinator { get; }

    public Dictionary<string, SimulatedWorker> Workers { get; } = [];

    public BatchResult Compute(Batch batch) => Scenario.Compute(batch, batch.Study == "d" ? secondsPerFit / 10 : secondsPerFit);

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

        // Workers that die three times by chance can get a sound trial set aside. The next run must then finish it.
        RunToTheEnd(studies);
        RunToTheEnd(studies.FindAll(study => !Rows(study.Name).SequenceEqual(Unpoisoned(study))));
        studies.ForEach(Verify);

        World.RunUntil(World.Now + SecondsToFallIdle, () => !Workers.Values.Any(worker => worker.IsBusy));
        Check(!Workers.Values.Any(worker => worker.IsBusy), "a worker goes on with a batch that no study wants");
    }

    private List<string> Rows(string study)
    {
        using var journal = new InlineStudy();
        journal.Events.AddRange(Coordinator.Journals[study]);
        return Scenario.Rows(journal);
    }

    private bool IsPoison(string study, Cell cell, int replicate) => hasPoison && (study, cell.N, cell.Delta, replicate) == ("a", 10, 2, 4);

    private List<string> Unpoisoned(Scenario study) => study.Expected.FindAll(row => !(hasPoison && study.Name == "a" && row.StartsWith("10 2 4 ", StringComparison.Ordinal)));

    /// <summary>Replaces dead workers as an orchestrator would, and strikes at random while the faults last.</summary>
    private bool Disturb(Scenario study)
    {
        var sound = Workers.Values.Where(worker => worker is { IsAlive: true, IsStalled: false, IsLeaving: false }).ToList();
        if (sound.Count < 2 || !sound.Exists(worker => worker.Identity.MemoryBytes >= 200))
        {
            var id = Decimals.Text(Workers.Count);
            Workers[id] = new(this, new(id, id, World.Random.Next(1, 4), World.Random.GetItems([100L, 200, 1000], 1)[0]));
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
        return true;
    }

    private void Sometimes(string fault, double chance, Action action)
    {
        if (World.Strikes(fault, chance))
        {
            action();
        }
    }

    private void RunToTheEnd(List<Scenario> studies)
    {
        var unfinished = studies.ToHashSet();
        studies.ForEach(study => Follow(study, () => unfinished.Remove(study)));
        World.RunUntil(World.Now + SecondsToFinish, () => unfinished.Count == 0);
        Check(unfinished.Count == 0, $"the study {unfinished.FirstOrDefault()?.Name} did not finish once the faults had stopped");
    }

    /// <summary>As a client would: it submits until that is accepted, deletes a study that is in the way, and then only watches.</summary>
    private void Follow(Scenario study, Action onFinished)
    {
        var (isSubmitted, isFinished) = (false, false);
        void Hear(ControlReply reply)
        {
            Check(!isSubmitted || reply.Verdict != Verdict.NotFound, "an accepted study has vanished");
            isSubmitted |= reply.Verdict == Verdict.Done;
            isFinished = reply.Studies is [{ State: StudyState.Finished }];
            if (reply.Verdict == Verdict.Refused)
            {
                Coordinator.Delete(study.Name);
            }
            else if (isFinished)
            {
                onFinished();
            }
        }

        World.Every(1, () =>
        {
            if (!isFinished)
            {
                Coordinator.Ask(isSubmitted ? new() { Status = study.Name } : study.Extended.AsSubmission(), Hear);
            }

            return !isFinished;
        });
    }

    private void Verify(Scenario study)
    {
        Check(Rows(study.Name).SequenceEqual(Unpoisoned(study)), $"the trials of {study.Name} are not those of an undisturbed run");

        // The coordinator's own counts, recovered through its snapshots, against a count from the definition of success.
        var ledger = Coordinator.Recover(study.Name);
        foreach (var series in Coordinator.Journals[study.Name].SelectMany(happened => happened.Recorded?.Series() ?? []).Distinct())
        {
            var outcomes = ledger[series].Done.Members.ToLookup(replicate => Scenario.Fails(study.Name, series.Cell, replicate));
            var successes = outcomes[false].Count(replicate => Scenario.Succeeds(series.Cell, series.Estimator, replicate));
            Check(ledger[series].Between(0, Ladder.Rungs[^1]).Successes == successes, "a result counts twice, or not at all");
            Check(ledger[series].Failed.Members.SequenceEqual(outcomes[true]), "the failed trials are not those that threw");
        }

        Check(StatusReport.Stored(ledger).TrialsSetAside == (hasPoison && study.Name == "a" ? 1 : 0), "a sound trial is blamed");
    }
}
