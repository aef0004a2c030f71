using System.Runtime.InteropServices;

namespace TopK.Studies.Ledger;

/// <summary>Reads what went wrong in a batch, and what warned, as far as that still holds.</summary>
internal static class BatchNotes
{
    /// <summary>The trials that failed, and those in which a user's model crashed or ran out of time.</summary>
    public static List<Note> Losses(SeriesBatch results)
    {
        var batch = results.Batch;
        var byCause = new Dictionary<(NoteKind Kind, string Text), RangeSetBuilder>();
        for (var replicate = batch.From; replicate < batch.To; replicate++)
        {
            if (KindOfLoss(results.StatusOf(replicate), batch) is { } kind)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(byCause, (kind, results.CauseOf(replicate)), out _).Add(replicate);
            }
        }

        return [.. byCause.Select(each => new Note(each.Key.Kind, each.Key.Text, each.Value.ToSet()) { FailedUnder = batch.StudyRecording })];
    }

    public static IEnumerable<(SeriesKey Series, Note Warning)> Warnings(ResultBatch batch)
    {
        if (batch.Head.Warnings.Count == 0)
        {
            return [];
        }

        var seriesByCell = batch.Series.ToLookup(results => results.Key.Cell);
        return
            from warning in batch.Head.Warnings
            from span in warning.Spans
            let cell = Cell.TryFrom(span.Cell)
            where cell is not null
            from results in Concerned(span, [.. seriesByCell[cell]])
            from note in WarningsOf(results, span, warning.Cause)
            select (results.Key, note);
    }

    private static NoteKind? KindOfLoss(TrialStatus status, ResultBatch batch) => status switch
    {
        TrialStatus.Failed when !batch.WasRetried => NoteKind.Failure,
        TrialStatus.SetAside when !batch.IsOfEarlierRun => NoteKind.SetAside,
        _ => null,
    };

    /// <summary>A warning that is of no one estimator's fit counts for all of its cell.</summary>
    private static List<SeriesBatch> Concerned(SeriesSpan span, List<SeriesBatch> ofCell)
    {
        var estimator = span.Fit.Length > 0 ? span.Fit : span.Estimator;
        var own = ofCell.FindAll(results => results.Key.Estimator.Identity == estimator);
        return own.Count > 0 ? own : ofCell;
    }

    private static IEnumerable<Note> WarningsOf(SeriesBatch results, SeriesSpan span, string text)
    {
        var (batch, warned) = (results.Batch, LostTrials.ReplicatesOf(span));
        var isOfEstimator = span.Estimator == results.Key.Estimator.Identity;
        var metric = isOfEstimator ? null : batch.Recording.Metrics.FirstOrDefault(metric => metric.Identity == span.Estimator);
        var successes = results.Successes();
        yield return new(NoteKind.Warning, text, warned.Intersect(successes)) { Metric = metric };

        // Which metrics ran before one failed depends on which were stored already, so their warnings do not count then.
        if (metric is null && !batch.WasRetried)
        {
            var failed = default(RangeSetBuilder);
            foreach (var replicate in warned.Except(successes).Within(batch.From, batch.To).Members)
            {
                if (results.StatusOf(replicate) == TrialStatus.Failed)
                {
                    failed.Add(replicate);
                }
            }

            yield return new(NoteKind.WarningOfFailure, text, failed.ToSet()) { FailedUnder = batch.StudyRecording };
        }
    }
}
