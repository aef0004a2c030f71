namespace TopK.Studies.Ledger;

/// <summary>What a study's records add up to: its outline, and the index of its results.</summary>
public sealed class StudyLedger
{
    // A coordinator keeps a ledger for each study, for as long as it runs.
    private const int RememberedCells = 1024;

    private readonly ResultReader reader;
    private IndexQuery? results;

    public StudyLedger(PackedSnapshot? snapshot = null)
    {
        Outline = snapshot is null ? new() : new(snapshot.Head);
        Index = snapshot is null ? new() : IndexSnapshot.Unpack(snapshot, Shared);
        Witnesses = new(snapshot?.Head.Witnesses ?? []);
        Index.Notes.OnSuperseded = NoteSuperseded;
        reader = new(Shared, RememberedCells);
    }

    public StudyOutline Outline { get; }

    public ResultIndex Index { get; }

    public Witnesses Witnesses { get; }

    public bool IsDefined => Outline.IsDefined;

    public Study Study => Outline.Study;

    /// <summary>Those that stand for the present definition.</summary>
    public IndexQuery Results => results ??= Index.Under(Outline.Definition.Recording);

    /// <summary>Counts the times that a success has taken the place of failures that stood.</summary>
    public long SupersededFailures { get; private set; }

    public SeriesState this[SeriesKey series] => Results[series];

    public void Apply(JournalRecord record)
    {
        var happened = Outline.Apply(record);
        switch (happened.KindCase)
        {
            case StudyEvent.KindOneofCase.Defined:
                Index.ForgetSetAside();
                results = null;
                break;
            case StudyEvent.KindOneofCase.Retried:
                Index.ForgetFailures();
                break;
            case StudyEvent.KindOneofCase.Recorded:
                Add(reader.Read(record), record.Position);
                break;
            case StudyEvent.KindOneofCase.SetAside:
                LostTrials.In(happened.SetAside).ToList().ForEach(Index.SetAside);
                break;
        }
    }

    public PackedSnapshot ToSnapshot()
    {
        var head = Outline.ToSnapshot();
        Outline.Notices.Save(head);
        head.Witnesses.AddRange(Witnesses.All);
        return IndexSnapshot.Pack(head, Index);
    }

    private void Add(ResultBatch batch, long position)
    {
        Index.Add(batch);
        if (IsDefined && Outline.Definition.HasCode)
        {
            Witnesses.Offer(batch, position);
        }
    }

    private void NoteSuperseded(Note failure)
    {
        if (IsDefined && failure.HoldsUnder(Outline.Definition.Recording))
        {
            SupersededFailures++;
        }
    }

    /// <summary>The study's own object for a cell where it has one, so that the cell is held once.</summary>
    private Cell Shared(Cell cell) => (IsDefined ? Study.Find(cell)?.Cell : null) ?? cell;
}
