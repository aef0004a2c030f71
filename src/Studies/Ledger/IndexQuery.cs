namespace TopK.Studies.Ledger;

/// <summary>Which results of an index stand for a definition that records some metrics. It follows the index as that grows.</summary>
public sealed class IndexQuery(ResultIndex index, Recording wanted)
{
    /// <summary>Those with a failure, a warning or a trial set aside, whether or not it stands.</summary>
    public IReadOnlyCollection<SeriesKey> TroubledSeries => index.Notes.Series;

    public SeriesState this[SeriesKey series]
    {
        get
        {
            var first = index.FirstTallyOf(series);
            var succeeded = Succeeded(first);
            if (index.Notes.Of(series) is not { } notes)
            {
                return new(first, wanted, succeeded, failed: default, setAside: default);
            }

            var failed = Union(notes, NoteKind.Failure).Except(succeeded);
            return new(first, wanted, succeeded, failed, Union(notes, NoteKind.SetAside).Except(succeeded).Except(failed));
        }
    }

    /// <summary>A success with every wanted metric stands whatever else is stored, so no index need be built to say so.</summary>
    public static bool StandsByItself(SeriesBatch results, int replicate, Recording wanted) =>
        results.HasSucceeded(replicate) && results.Batch.Recording.Covers(wanted);

    /// <summary>Whether a stored failure is of the kind that stands here. A success may still supersede it.</summary>
    public bool CountsFailure(SeriesBatch results, int replicate) =>
        results.StatusOf(replicate) == TrialStatus.Failed
        && !results.Batch.WasRetried
        && Note.WouldRecur(Problems.IsInCode(results.CauseOf(replicate)), results.Batch.StudyRecording, wanted);

    /// <summary>What some replicates of these series still need between them.</summary>
    public Recording Lacking(IEnumerable<SeriesKey> series, int from, int to)
    {
        var held = new HashSet<Recording>();
        foreach (var key in series)
        {
            if (!index.Fitted(key).Covers(from, to))
            {
                return wanted;
            }

            var tallies = index.TalliesOf(key).Where(tally => !tally.IsOfCondition && !tally.Replicates.Within(from, to).IsEmpty);
            held.UnionWith(tallies.Select(tally => tally.Recording));
        }

        return wanted.LackedByAny(held);
    }

    internal RangeSet Succeeded(SeriesKey series) => Succeeded(index.FirstTallyOf(series));

    /// <summary>Each note with just the replicates for which it stands. A trial without a result has one cause.</summary>
    internal IEnumerable<Note> NotesOf(SeriesKey series)
    {
        var state = this[series];
        var (failed, setAside) = (state.Failed, state.SetAside);
        foreach (var note in (index.Notes.Of(series) ?? []).Where(note => note.HoldsUnder(wanted)))
        {
            var standing = note.Replicates.Intersect(note switch
            {
                { Kind: NoteKind.Failure } => failed,
                { Kind: NoteKind.SetAside } => setAside,
                { Kind: NoteKind.WarningOfFailure } => state.Failed,
                { Metric: null } => state.Done,
                _ => wanted.Metrics.Contains(note.Metric) ? state.Succeeded : default,
            });
            if (note.Kind is NoteKind.Failure or NoteKind.SetAside)
            {
                (failed, setAside) = (failed.Except(standing), setAside.Except(standing));
            }

            yield return note with { Replicates = standing };
        }
    }

    private RangeSet Succeeded(Tally? first)
    {
        RangeSet succeeded = default;
        for (var tally = first; tally is not null; tally = tally.Next)
        {
            if (tally.Recording.Covers(wanted))
            {
                succeeded = succeeded.Union(tally.Replicates);
            }
        }

        return succeeded;
    }

    private RangeSet Union(List<Note> notes, NoteKind kind)
    {
        RangeSet all = default;
        foreach (var note in notes)
        {
            if (note.Kind == kind && note.HoldsUnder(wanted))
            {
                all = all.Union(note.Replicates);
            }
        }

        return all;
    }
}
