namespace TopK.Studies.Ledger;

/// <summary>The fold of a study's events into its outline and its tallies. Reports use the same two, so they cannot disagree with the coordinator.</summary>
public sealed class StudyLedger
{
    private ProblemList<Problem> failures = new();

    // Every status asks for these, on the scheduler's thread.
    private List<Problem>? setAsideByCause;

    public StudyLedger() => Outline = new();

    public StudyLedger(PackedSnapshot snapshot)
    {
        Outline = new(snapshot.Head);
        foreach (var failure in snapshot.Head.Failures)
        {
            failures.For(failure.Cause, cause => new(failure) { Cause = cause, Count = 0 }).Count += failure.Count;
        }

        Tallies.Restore(snapshot, CellOf);
        SetAside(Outline.SetAside.All);
    }

    public StudyOutline Outline { get; }

    public Tallies Tallies { get; } = new();

    public bool IsDefined => Outline.IsDefined;

    public Study Study => Outline.Study;

    public IReadOnlyCollection<Problem> Failures => failures.All;

    /// <summary>The trials that are set aside and still have no result.</summary>
    public IReadOnlyList<Problem> SetAsideByCause => setAsideByCause ??= Outline.SetAside.ByCause(Tallies);

    public Tally this[SeriesKey series] => Tallies[series];

    public void Apply(StudyEvent happened)
    {
        var recordedBefore = IsDefined ? Study.Recording.Identities.ToList() : [];
        var setAside = Outline.Apply(happened);
        if (happened.Defined is not null)
        {
            Redefine(recordedBefore);
        }
        else if (happened.HasRetried)
        {
            ForgetFailed();
        }
        else if (happened.Recorded is { } batch && Study.Recording.IsJustThatOf(batch))
        {
            Count(batch);
        }

        SetAside(setAside);
    }

    public PackedSnapshot ToSnapshot()
    {
        var head = Outline.ToSnapshot();
        head.Failures.AddRange(Failures.Select(failure => failure.Clone()));
        return PackedSnapshot.Pack(head, () => Tallies.ToData(cell => cell.ToData()));
    }

    private void Redefine(IReadOnlyList<string> recordedBefore)
    {
        Tallies.ForgetSetAside();
        setAsideByCause = null;
        if (!Study.Recording.IsWithin(recordedBefore))
        {
            // Estimates are not stored, so a new metric needs every fit again.
            Tallies.ForgetAll();
            failures = new();
        }
        else if (Study.Recording.LacksCodeOf(recordedBefore))
        {
            ForgetFailed();
        }

        // An edit may have mended them.
        failures.RemoveWhere(failure => failure.Files.Any(id => Study.Definition.FileWith(id) is null));
    }

    private void ForgetFailed()
    {
        Tallies.ForgetFailed();
        (failures, setAsideByCause) = (new(), null);
    }

    private void Count(BatchResult batch)
    {
        foreach (var results in batch.Cells)
        {
            var cell = CellOf(results.Cell);
            List<LostTrials>? failed = null;
            foreach (var series in results.Series)
            {
                var key = new SeriesKey(cell, GridKeys.Estimator.Model(series.Estimator));
                var mayBeLateResult = !Outline.SetAside.IsEmpty && !this[key].SetAside.Within(batch.From, batch.From + batch.Count).IsEmpty;
                setAsideByCause = mayBeLateResult ? null : setAsideByCause;
                if (Tallies.Count(key, batch.From, new ParsedOutcomes(series)) is { IsEmpty: false } fresh)
                {
                    (failed ??= []).AddRange(LostTrials.ByCause(batch, series, cell, fresh.Members));
                }
            }

            if (failed is not null)
            {
                CountFailures(failed);
            }
        }
    }

    private void SetAside(IEnumerable<LostTrials> all)
    {
        foreach (var trials in all)
        {
            Tallies.SetAside(trials.Series, trials.Replicates);
            setAsideByCause = null;
        }
    }

    /// <summary>Estimators that fail alike on one trial count once.</summary>
    private void CountFailures(List<LostTrials> ofOneCell)
    {
        Problem FirstOf(LostTrials trials, string cause) => new()
        {
            Cause = cause,
            Cell = trials.Series.Cell.ToData(),
            Replicate = trials.Replicates.First.From,
            Files = { trials.Series.Files },
        };

        var counted = new Dictionary<string, RangeSet>();
        foreach (var trials in ofOneCell)
        {
            var problem = failures.For(trials.Cause, cause => FirstOf(trials, cause));
            var earlier = counted.GetValueOrDefault(problem.Cause);
            problem.Count += trials.Replicates.Except(earlier).Count;
            counted[problem.Cause] = earlier.Union(trials.Replicates);
        }
    }

    /// <summary>The study's own object for a cell where it has one, so that the cell is held once.</summary>
    private Cell CellOf(CellData data)
    {
        var cell = Cell.From(data);
        return Study.Find(cell)?.Cell ?? cell;
    }
}
