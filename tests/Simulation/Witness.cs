using TopK.Studies.Ledger;

namespace TopK.Tests.Simulation;

/// <summary>
/// Sees what truly befalls the workers, and judges by that each trial that the coordinator sets aside.
/// Its numbers are the manual's, and not the scheduler's options, so that a wrong option cannot excuse itself.
/// </summary>
internal sealed class Witness(History history)
{
    private const double SilenceSeconds = 10;
    private const int FailuresBeforeBlame = 3, BlamedBeforeGivingUp = 5, FailuresOfAHopelessModel = 20;

    private readonly Dictionary<string, (WorkerReport Report, double At)> lastHeard = [];
    private readonly Dictionary<(string Worker, ulong Batch), Batch> loneSuspects = [];
    private readonly Dictionary<Batch, int> failures = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<(string Study, Cell Cell, int Replicate)> blamed = [];
    private readonly HashSet<(string Study, SeriesKey Series, int Replicate)> justified = [];

    public void Took(string worker, Batch batch)
    {
        if (batch is { Isolated: true, Count: 1, Cells.Count: 1 })
        {
            loneSuspects[(worker, batch.Id)] = batch;
        }
    }

    /// <summary>A death by one batch says nothing against another that the worker held.</summary>
    public void KilledBy(string worker, Batch deadly) =>
        loneSuspects.Keys.Where(held => held.Worker == worker && held.Batch != deadly.Id).ToList().ForEach(held => loneSuspects.Remove(held));

    public void Abandoned(string worker, Batch batch) => CountFailure(worker, batch.Id);

    public void SetAsideByWorker(string study, SeriesKey series, int replicate) => justified.Add((study, series, replicate));

    public void Heard(WorkerReport report)
    {
        if (!lastHeard.TryGetValue(report.Worker, out var last) || report.Sequence > last.Report.Sequence)
        {
            lastHeard[report.Worker] = (report, history.World.Now);
        }
    }

    /// <summary>No coordinator can tell a worker that is dead from one that is frozen or cut off, so each long silence counts.</summary>
    public void NoteSilences()
    {
        foreach (var (report, _) in lastHeard.Values.Where(last => history.World.Now - last.At > SilenceSeconds).ToList())
        {
            lastHeard.Remove(report.Worker);
            report.Held.ToList().ForEach(held => CountFailure(report.Worker, held.Id));
        }
    }

    /// <summary>Judges an event as it is written, since a late result or a new definition would hide it.</summary>
    public void Judge(string study, StudyEvent happened)
    {
        foreach (var (series, replicate, _) in Scenario.Fits(happened).Where(fit => fit.Status == TrialStatus.SetAside))
        {
            history.Check(Justifies(study, series, replicate), "a result sets aside a trial that its worker did not");
        }

        if (happened.SetAside is { } decision)
        {
            var fits = Fits(study, decision).ToList();
            var trials = fits.Select(fit => (fit.Series.Cell, fit.Replicate)).Distinct().ToList();
            var isJust = TryGiveUp(study, [.. fits.Select(fit => fit.Series.Estimator.Identity).Distinct()]) || (trials is [var (cell, replicate)] && TryBlame(study, cell, replicate)) || trials.TrueForAll(trial => IsHopeless(study, trial.Cell));
            history.Check(isJust, $"a trial of {study} is set aside without grounds: {decision.Cause}");
            justified.UnionWith(fits);
        }
    }

    public bool Justifies(string study, SeriesKey series, int replicate) => justified.Contains((study, series, replicate));

    private static IEnumerable<(string Study, SeriesKey Series, int Replicate)> Fits(string study, SetAside trials) =>
        LostTrials.In(trials).SelectMany(lost => lost.Replicates.Members, (lost, replicate) => (study, lost.Series, replicate));

    private void CountFailure(string worker, ulong batchId)
    {
        if (loneSuspects.TryGetValue((worker, batchId), out var batch))
        {
            failures[batch] = failures.GetValueOrDefault(batch) + 1;
        }
    }

    /// <summary>Whether they are one user's model, which had failed often enough before it first succeeded.</summary>
    private bool TryGiveUp(string study, List<string> estimators)
    {
        var beforeASuccess = history.Coordinator.Journals.GetValueOrDefault(study, [])
            .Select(happened => Scenario.Fits(happened).Where(fit => fit.Series.Estimator.Identity == estimators[0]).ToList())
            .TakeWhile(fits => fits.TrueForAll(fit => fit.Status >= TrialStatus.Failed));
        var isHopeless = estimators is [not "mle"] && beforeASuccess.Sum(fits => fits.Count) >= FailuresOfAHopelessModel;
        if (isHopeless)
        {
            history.World.Note("model given up");
        }

        return isHopeless;
    }

    /// <summary>Uses up the failures, so that they justify one decision.</summary>
    private bool TryBlame(string study, Cell cell, int replicate)
    {
        bool IsOfTheTrial(Batch batch) => (batch.Study, Cell.From(batch.Cells[0].Cell), batch.From) == (study, cell, replicate);
        if (failures.Keys.FirstOrDefault(batch => IsOfTheTrial(batch) && failures[batch] >= FailuresBeforeBlame) is not { } suspect)
        {
            return false;
        }

        failures.Remove(suspect);
        blamed.Add((study, cell, replicate));
        history.World.Note("trial blamed");
        return true;
    }

    /// <summary>The only ground for giving up a graph setting here, since a worker that is large enough is never missing for long.</summary>
    private bool IsHopeless(string study, Cell cell)
    {
        var ledger = history.Coordinator.Recover(study);
        bool SharesItsGraphs(Cell other) => GraphSetting.Of(other, ledger.Study.Settings) == GraphSetting.Of(cell, ledger.Study.Settings);
        var stored = history.Coordinator.Journals[study].SelectMany(happened => happened.Recorded?.Series() ?? []);
        return blamed.Count(trial => trial.Study == study && SharesItsGraphs(trial.Cell)) >= BlamedBeforeGivingUp
            && !stored.Any(series => SharesItsGraphs(series.Cell) && !ledger[series].Done.IsEmpty);
    }
}
