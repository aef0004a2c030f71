namespace TopK.Studies.Ledger;

/// <summary>Replicates of one series that the coordinator has set aside, for one cause.</summary>
public readonly record struct LostTrials(string Cause, SeriesKey Series, RangeSet Replicates)
{
    public static IEnumerable<LostTrials> In(SetAside trials) =>
        from span in trials.Spans
        select new LostTrials(trials.Cause, new(Cell.From(span.Cell), GridKeys.Estimator.Model(span.Estimator)), ReplicatesOf(span));

    internal static RangeSet ReplicatesOf(SeriesSpan span) => new([span.From, span.To, .. span.LaterBounds]);
}
