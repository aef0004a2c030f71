namespace TopK.Studies.Ledger;

/// <summary>Some replicates of one series.</summary>
public readonly record struct SeriesTrials(SeriesKey Series, RangeSet Replicates)
{
    /// <summary>There must be at least one.</summary>
    public SeriesSpan ToSpan() => new()
    {
        Cell = Series.Cell.ToData(),
        Estimator = Series.Estimator.Identity,
        From = Replicates.First.From,
        To = Replicates.First.To,
        LaterBounds = { Replicates.Bounds[2..].ToArray() },
    };
}
