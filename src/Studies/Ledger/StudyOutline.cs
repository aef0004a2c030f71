namespace TopK.Studies.Ledger;

/// <summary>What a study's events say of it, apart from the results of its trials.</summary>
public sealed class StudyOutline
{
    private readonly SortedSet<int> revisions = [];
    private readonly SortedSet<string> runtimes = new(StringComparer.Ordinal);
    private TrialsByCause warnings = new();
    private List<Problem>? warningsByCause;
    private Study? study;

    public StudyOutline()
    {
    }

    internal StudyOutline(StudySnapshot snapshot)
    {
        study = Read(snapshot.Study, earlier: null);
        IsPaused = snapshot.Paused;
        Created = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.CreatedUnixMilliseconds);
        Updated = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.UpdatedUnixMilliseconds);
        ComputeSeconds = snapshot.ComputeSeconds;
        revisions.UnionWith(snapshot.Revisions);
        runtimes.UnionWith(PythonHosts.WithHost(snapshot.Runtimes));
        snapshot.SetAside.SelectMany(LostTrials.In).ToList().ForEach(SetAside.Add);
        AddWarnings(snapshot.Warnings);
    }

    public bool IsDefined => study is not null;

    public Study Study => study ?? throw new InvalidOperationException("The journal holds no definition of its study.");

    public bool IsPaused { get; private set; }

    public DateTimeOffset Created { get; private set; }

    public DateTimeOffset Updated { get; private set; }

    public double ComputeSeconds { get; private set; }

    public IReadOnlySet<int> Revisions => revisions;

    /// <summary>What has run users' code, such as "numpy 2.1.0".</summary>
    public IReadOnlySet<string> Runtimes => runtimes;

    public TrialsByCause SetAside { get; private set; } = new();

    /// <summary>Each line of users' code that warned, with one of its trials. The most frequent come first.</summary>
    public IReadOnlyList<Problem> Warnings => warningsByCause ??=
    [
        .. WarningsByCell().GroupBy(warning => warning.Cause, (_, cells) => new Problem(cells.First()) { Count = cells.Sum(cell => cell.Count) })
            .OrderByDescending(warning => warning.Count),
    ];

    public IEnumerable<Problem> WarningsByCell() =>
        from trials in warnings.All
        where Study.Find(Study.Rule.QuestionOf(trials.Series).Cell) is not null
        group trials.Replicates by (trials.Cause, trials.Series.Cell) into ofCell
        let replicates = ofCell.Aggregate((all, more) => all.Union(more))
        select new Problem { Cause = ofCell.Key.Cause, Cell = ofCell.Key.Cell.ToData(), Count = replicates.Count, Replicate = replicates.First.From };

    /// <param name="happened">A batch needs its results only if it has causes.</param>
    /// <returns>What the event sets aside.</returns>
    public List<LostTrials> Apply(StudyEvent happened)
    {
        if (!IsDefined && happened.KindCase != StudyEvent.KindOneofCase.None && happened.Defined is null)
        {
            throw new UnreadableStudyException("The study's journal does not start with its definition.");
        }

        Updated = DateTimeOffset.FromUnixTimeMilliseconds(happened.UnixMilliseconds);
        Created = IsDefined ? Created : Updated;
        List<LostTrials> setAside = [];
        switch (happened.KindCase)
        {
            case var _ when happened.Defined is { } definition:
                study = Read(definition.FilledFrom(study?.Definition), earlier: study);
                (IsPaused, SetAside) = (false, new());
                ForgetWarningsOfEditedCode();
                break;
            case StudyEvent.KindOneofCase.Recorded:
                setAside = Apply(happened.Recorded);
                break;
            case StudyEvent.KindOneofCase.Paused:
                IsPaused = happened.Paused;
                break;
            case StudyEvent.KindOneofCase.SetAside:
                setAside = [.. LostTrials.In(happened.SetAside)];
                break;
            case StudyEvent.KindOneofCase.Retried:
                break;
            default:
                throw new UnreadableStudyException("The store holds an event that this release does not know. Use a newer release of topk.");
        }

        setAside.ForEach(SetAside.Add);
        return setAside;
    }

    internal StudySnapshot ToSnapshot() => new()
    {
        Study = Study.Definition.ToData(),
        Paused = IsPaused,
        CreatedUnixMilliseconds = Created.ToUnixTimeMilliseconds(),
        UpdatedUnixMilliseconds = Updated.ToUnixTimeMilliseconds(),
        ComputeSeconds = ComputeSeconds,
        Revisions = { revisions },
        Runtimes = { runtimes },
        SetAside = { SetAside.ToData() },
        Warnings = { warnings.ToData() },
    };

    private static Study Read(StudyData definition, Study? earlier)
    {
        try
        {
            return new(DefinitionCodec.Read(definition), earlier);
        }
        catch (BadDefinitionException objection)
        {
            throw new UnreadableStudyException($"The store holds a definition that this release cannot use: {objection.Message}.");
        }
    }

    private void AddWarnings(IEnumerable<SetAside> given)
    {
        foreach (var trials in given.SelectMany(LostTrials.In))
        {
            warnings.Add(trials);
            warningsByCause = null;
        }
    }

    private void ForgetWarningsOfEditedCode()
    {
        var kept = warnings.All.Where(trials => trials.Series.Files.All(id => Study.Definition.FileWith(id) is not null)).ToList();
        (warnings, warningsByCause) = (new(), null);
        kept.ForEach(warnings.Add);
    }

    private List<LostTrials> Apply(BatchResult batch)
    {
        AddWarnings(batch.Warnings);
        revisions.Add(batch.Revision);
        runtimes.UnionWith(PythonHosts.WithHost(batch.Runtimes));
        ComputeSeconds += batch.GraphSeconds + batch.FitSeconds;
        return batch.Causes.Count > 0 && Study.Recording.IsJustThatOf(batch) ? [.. LostTrials.SetAsideIn(batch)] : [];
    }
}
