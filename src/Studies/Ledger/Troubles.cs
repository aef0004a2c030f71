namespace TopK.Studies.Ledger;

/// <summary>How many trials have one cause, and the first of them in the order of the tables.</summary>
/// <param name="Origin">What tells the cause from others, such as a line of code.</param>
/// <param name="Text">One of its messages.</param>
/// <param name="Replicates">Those in the first cell.</param>
public sealed record CauseCount(string Origin, string Text, SeriesKey Series, RangeSet Replicates, long Count)
{
    public int Replicate => Replicates.First.From;

    public Problem ToProblem() => new() { Cause = Text, Cell = Series.Cell.ToData(), Replicate = Replicate, Count = Count };
}

/// <summary>The causes that stand among the trials which a definition wants, cell by cell. Estimators with one cause on one trial count once.</summary>
public sealed class Troubles
{
    public Troubles(IndexQuery results, IEnumerable<SeriesTrials> wanted)
    {
        var notes = (
            from trials in wanted
            from note in results.NotesOf(trials.Series)
            let replicates = note.Replicates.Intersect(trials.Replicates)
            where !replicates.IsEmpty
            select (trials.Series, Note: note with { Replicates = replicates })).ToList();
        Failures = ByCell(notes.Where(each => each.Note.Kind == NoteKind.Failure));
        SetAside = ByCell(notes.Where(each => each.Note.Kind == NoteKind.SetAside));
        Warnings = ByCell(notes.Where(each => each.Note.Kind is NoteKind.Warning or NoteKind.WarningOfFailure));
    }

    public static Troubles None => new(new ResultIndex().Under(Recording.Least), []);

    public List<CauseCount> Failures { get; }

    public List<CauseCount> SetAside { get; }

    public List<CauseCount> Warnings { get; }

    /// <summary>To be listed beside the failures.</summary>
    public IEnumerable<CauseCount> LabelledSetAside =>
        SetAside.Select(count => count with { Origin = $"set aside: {count.Origin}", Text = $"set aside: {count.Text}" });

    /// <summary>Adds up the cells' counts. The most frequent cause comes first.</summary>
    public static List<CauseCount> Total(IEnumerable<CauseCount> byCell) =>
    [
        .. byCell
            .GroupBy(count => count.Origin)
            .Select(cause => cause.MinBy(count => count.Series.Cell, Cell.Order)! with { Count = cause.Sum(count => count.Count) })
            .OrderByDescending(count => count.Count)
            .ThenBy(count => count.Origin, StringComparer.Ordinal),
    ];

    private static List<CauseCount> ByCell(IEnumerable<(SeriesKey Series, Note Note)> notes)
    {
        var counts = new List<CauseCount>();
        foreach (var alike in notes.GroupBy(each => (each.Series.Cell, each.Note.Origin)))
        {
            var (series, first) = alike
                .OrderBy(each => each.Note.Replicates.First.From)
                .ThenBy(each => each.Series.Estimator.Text, StringComparer.Ordinal)
                .First();
            var replicates = alike.Aggregate(default(RangeSet), (all, each) => all.Union(each.Note.Replicates));
            counts.Add(new(first.Origin, first.Text, series, replicates, replicates.Count));
        }

        return counts;
    }
}
