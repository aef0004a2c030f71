namespace TopK.Studies.Ledger;

/// <summary>What a study's records say of it, apart from the results of its trials.</summary>
public sealed class StudyOutline
{
    private readonly SortedSet<int> revisions = [];
    private readonly SortedSet<string> runtimes = new(StringComparer.Ordinal);
    private StudyDefinition? definition;
    private Study? study;

    public StudyOutline()
    {
    }

    public StudyOutline(StudySnapshot snapshot)
    {
        definition = Read(snapshot.Study);
        (Position, IsPaused, ComputeSeconds) = (snapshot.Position, snapshot.Paused, snapshot.ComputeSeconds);
        Created = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.CreatedUnixMilliseconds);
        Updated = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.UpdatedUnixMilliseconds);
        revisions.UnionWith(snapshot.Revisions);
        runtimes.UnionWith(snapshot.Runtimes);
    }

    /// <summary>Of the last record.</summary>
    public long Position { get; private set; }

    public bool IsDefined => definition is not null;

    public StudyDefinition Definition => definition ?? throw new InvalidOperationException("The journal holds no definition of its study.");

    /// <summary>Expanded when it is first asked for, since a journal may hold many definitions of 100,000 cells.</summary>
    public Study Study
    {
        get
        {
            if (study is null || !ReferenceEquals(study.Definition, definition))
            {
                study = new(Definition, earlier: study);
            }

            return study;
        }
    }

    public bool IsPaused { get; private set; }

    public DateTimeOffset Created { get; private set; }

    public DateTimeOffset Updated { get; private set; }

    public double ComputeSeconds { get; private set; }

    public IReadOnlySet<int> Revisions => revisions;

    /// <summary>What has run users' code, such as "numpy 2.1.0".</summary>
    public IReadOnlySet<string> Runtimes => runtimes;

    /// <returns>The record's event. Of a batch it has the first cell, and no results.</returns>
    public StudyEvent Apply(JournalRecord record)
    {
        var happened = ResultReader.Outline(record);
        if (happened.KindCase == StudyEvent.KindOneofCase.None)
        {
            throw new UnreadableStudyException("The store holds an event that this release does not know. Use a newer release of topk.");
        }

        if (!IsDefined && happened.Defined is null)
        {
            throw new UnreadableStudyException("The study's journal does not start with its definition.");
        }

        Position = record.Position;
        Updated = DateTimeOffset.FromUnixTimeMilliseconds(happened.UnixMilliseconds);
        if (Created == default)
        {
            Created = Updated;
        }

        if (happened.Defined is { } data)
        {
            (definition, IsPaused) = (Read(data.FilledFrom(definition)), false);
        }
        else if (happened.Recorded is { } batch)
        {
            revisions.Add(batch.Revision);
            runtimes.UnionWith(PythonHosts.WithHost(batch.Runtimes));
            ComputeSeconds += batch.GraphSeconds + batch.FitSeconds;
        }
        else if (happened.HasPaused)
        {
            IsPaused = happened.Paused;
        }

        return happened;
    }

    internal StudySnapshot ToSnapshot() => new()
    {
        Study = Definition.ToData(),
        Position = Position,
        Paused = IsPaused,
        CreatedUnixMilliseconds = Created.ToUnixTimeMilliseconds(),
        UpdatedUnixMilliseconds = Updated.ToUnixTimeMilliseconds(),
        ComputeSeconds = ComputeSeconds,
        Revisions = { revisions },
        Runtimes = { runtimes },
    };

    private static StudyDefinition Read(StudyData data)
    {
        try
        {
            return DefinitionCodec.Read(data);
        }
        catch (BadDefinitionException objection)
        {
            throw new UnreadableStudyException($"The store holds a definition that this release cannot use: {objection.Message}.");
        }
    }
}
