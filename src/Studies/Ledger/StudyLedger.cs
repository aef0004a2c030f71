namespace TopK.Studies.Ledger;

/// <summary>The fold of a study's events into its outline and its tallies. Reports use the same two, so they cannot disagree with the coordinator.</summary>
public sealed class StudyLedger
{
    private const int MaxCauses = 50;

    private readonly Dictionary<string, Problem> failures = [];

    public StudyLedger() => Outline = new();

    public StudyLedger(PackedSnapshot snapshot)
    {
        Outline = new(snapshot.Head);
        failures = snapshot.Head.Failures.ToDictionary(failure => failure.Cause, failure => failure.Clone());
        Tallies.Restore(snapshot, CellOf);
        TallySetAside(from: 0);
    }

    public StudyOutline Outline { get; }

    public Tallies Tallies { get; } = new();

    public bool IsDefined => Outline.IsDefined;

    public Study Study => Outline.Study;

    public IReadOnlyCollection<Problem> Failures => failures.Values;

    public Tally this[SeriesKey series] => Tallies[series];

    public void Apply(StudyEvent happened)
    {
        var (setAsideBefore, recordedBefore) = (Outline.SetAside.Count, IsDefined ? Study.Recording.Specs : []);
        Outline.Apply(happened);
        if (happened.Definition() is not null)
        {
            Redefine(recordedBefore);
        }
        else if (happened.Recorded is { } batch && Study.Recording.IsJustThatOf(batch))
        {
            Count(batch);
        }

        TallySetAside(setAsideBefore);
    }

    public PackedSnapshot ToSnapshot()
    {
        var head = Outline.ToSnapshot();
        head.Failures.AddRange(failures.Values.Select(failure => failure.Clone()));
        return PackedSnapshot.Pack(head, () => Tallies.ToData(cell => cell.ToData().In(Outline.Format)));
    }

    private void Redefine(IReadOnlyList<string> recordedBefore)
    {
        Tallies.ForgetSetAside();
        if (!Study.Recording.IsWithin(recordedBefore))
        {
            // Estimates are not stored, so a new metric needs every fit again.
            Tallies.ForgetAll();
            failures.Clear();
        }
        else if (Study.Recording.LacksCodeOf(recordedBefore))
        {
            Tallies.ForgetFailed();
            failures.Clear();
        }

        // An edit may have mended them.
        failures.Values.Where(failure => failure.Files.Any(id => Study.Data.FileWith(id) is null)).ToList().ForEach(failure => failures.Remove(failure.Cause));
    }

    private void Count(BatchResult batch)
    {
        foreach (var results in batch.Cells)
        {
            var cell = CellOf(results.Cell);
            Dictionary<(int Replicate, int Cause), string>? failed = null;
            foreach (var series in results.Series)
            {
                var fresh = Tallies.Count(new(cell, series.Estimator), batch.From, new ParsedOutcomes(series));
                foreach (var replicate in fresh.IsEmpty ? [] : fresh.Members)
                {
                    (failed ??= []).TryAdd((replicate, series.CauseOf(replicate - batch.From)), series.Estimator);
                }
            }

            failed?.ToList().ForEach(trial => CountFailure(batch.Causes[trial.Key.Cause], new(cell, trial.Value), trial.Key.Replicate));
        }
    }

    private void TallySetAside(int from)
    {
        foreach (var trials in Outline.SetAside.Skip(from))
        {
            Tallies.SetAside(trials);
        }
    }

    private void CountFailure(string cause, SeriesKey series, int replicate)
    {
        cause = failures.Count < MaxCauses || failures.ContainsKey(cause) ? cause : "other causes";
        if (!failures.TryGetValue(cause, out var failure))
        {
            var cell = series.Cell.ToData().In(Outline.Format);
            failures[cause] = failure = new() { Cause = cause, Cell = cell, Replicate = replicate, Files = { series.Files } };
        }

        failure.Count++;
    }

    /// <summary>The study's own object for a cell where it has one, so that the cell is held once.</summary>
    private Cell CellOf(CellData data)
    {
        var cell = Cell.From(data);
        return Study.Find(cell)?.Cell ?? cell;
    }
}
