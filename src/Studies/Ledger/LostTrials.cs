namespace TopK.Studies.Ledger;

/// <summary>Replicates of one series that the coordinator has set aside, for one cause.</summary>
public readonly record struct LostTrials(string Cause, SeriesKey Series, RangeSet Replicates)
{
    public static IEnumerable<LostTrials> In(SetAside trials) =>
        from span in trials.Spans
        let cell = Cell.TryFrom(span.Cell)
        where cell is not null
        select new LostTrials(trials.Cause, new(cell, GridKeys.Estimator.Model(span.Estimator)), ReplicatesOf(span));

    internal static RangeSet ReplicatesOf(SeriesSpan span) => new([span.From, span.To, .. span.LaterBounds]);
}
