namespace TopK.Studies.Ledger;

/// <summary>What a study's events say of it, apart from the results of its trials.</summary>
public sealed class StudyOutline
{
    private readonly List<SetAside> setAside = [];
    private readonly SortedSet<int> revisions = [];
    private readonly SortedSet<string> runtimes = new(StringComparer.Ordinal);
    private Study? study;

    public StudyOutline()
    {
    }

    internal StudyOutline(StudySnapshot snapshot)
    {
        Format = snapshot.Format <= Formats.Latest
            ? snapshot.Format
            : throw new UnreadableStudyException($"The study holds results of format {snapshot.Format}. Use a newer release of topk.");
        study = Read(snapshot.Study, earlier: null);
        IsPaused = snapshot.Paused;
        Created = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.CreatedUnixMilliseconds);
        Updated = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.UpdatedUnixMilliseconds);
        ComputeSeconds = snapshot.ComputeSeconds;
        revisions.UnionWith(snapshot.Revisions);
        runtimes.UnionWith(snapshot.Runtimes);
        setAside.AddRange(snapshot.SetAside);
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

    public IReadOnlyList<SetAside> SetAside => setAside;

    /// <summary>The highest of all its definitions.</summary>
    internal int Format { get; private set; }

    /// <summary>The trials that are set aside and still have no result, each under the first cause given for it.</summary>
    public List<Problem> SetAsideByCause(Tallies tallies)
    {
        var problems = new Dictionary<string, Problem>();
        var counted = new Dictionary<Cell, RangeSet>();
        foreach (var (cause, span) in setAside.SelectMany(trials => trials.Spans, (trials, span) => ($"set aside: {trials.Cause}", span)))
        {
            var cell = Cell.From(span.Cell);
            var missing = RangeSet.Of(span.From, span.To).Except(tallies[new(cell, span.Estimator)].Done).Except(counted.GetValueOrDefault(cell));
            if (!missing.IsEmpty)
            {
                counted[cell] = counted.GetValueOrDefault(cell).Union(missing);
                problems.TryAdd(cause, new() { Cause = cause, Cell = span.Cell, Replicate = missing.First.From });
                problems[cause].Count += missing.Count;
            }
        }

        return [.. problems.Values];
    }

    /// <param name="happened">A batch needs its results only if it has causes.</param>
    public void Apply(StudyEvent happened)
    {
        if (!IsDefined && happened.KindCase != StudyEvent.KindOneofCase.None && happened.Definition() is null)
        {
            throw new UnreadableStudyException("The study's journal does not start with its definition.");
        }

        Updated = DateTimeOffset.FromUnixTimeMilliseconds(happened.UnixMilliseconds);
        Created = IsDefined ? Created : Updated;
        switch (happened.KindCase)
        {
            case var _ when happened.Definition() is { } definition:
                study = Read(definition.FilledFrom(study?.Data), earlier: study);
                (Format, IsPaused) = (Math.Max(Format, definition.Format), false);
                setAside.Clear();
                break;
            case StudyEvent.KindOneofCase.Recorded:
                Apply(happened.Recorded);
                break;
            case StudyEvent.KindOneofCase.Paused:
                IsPaused = happened.Paused;
                break;
            case StudyEvent.KindOneofCase.SetAside:
                setAside.Add(happened.SetAside);
                break;
            default:
                throw new UnreadableStudyException("The store holds an event that this release does not know. Use a newer release of topk.");
        }
    }

    internal StudySnapshot ToSnapshot() => new()
    {
        Study = Study.Data,
        Format = Format,
        Paused = IsPaused,
        CreatedUnixMilliseconds = Created.ToUnixTimeMilliseconds(),
        UpdatedUnixMilliseconds = Updated.ToUnixTimeMilliseconds(),
        ComputeSeconds = ComputeSeconds,
        Revisions = { revisions },
        Runtimes = { runtimes },
        SetAside = { setAside },
    };

    private static Study Read(StudyData definition, Study? earlier) => DefinitionCheck.ObjectionButForSizes(definition) is { } objection
        ? throw new UnreadableStudyException($"The store holds a definition that this release cannot use: {objection}.")
        : new(definition, earlier);

    private void Apply(BatchResult batch)
    {
        revisions.Add(batch.Revision);
        runtimes.UnionWith(batch.Runtimes);
        ComputeSeconds += batch.GraphSeconds + batch.FitSeconds;
        setAside.AddRange(batch.Causes.Count > 0 && Study.Recording.IsJustThatOf(batch) ? batch.TrialsSetAside() : []);
    }
}
