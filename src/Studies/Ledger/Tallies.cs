namespace TopK.Studies.Ledger;

/// <summary>The counts of a study's results, series by series. Sampling rules read nothing else.</summary>
public sealed class Tallies
{
    private readonly Dictionary<SeriesKey, Tally> bySeries = [];

    public Tally this[SeriesKey series] => bySeries.GetValueOrDefault(series) ?? Tally.Empty;

    public bool HasFailures => bySeries.Values.Any(tally => !tally.Failed.IsEmpty);

    /// <summary>Whether one of these series has a result that did not fail.</summary>
    public bool HasSuccess(Predicate<SeriesKey> counts) => bySeries.Any(each => each.Value.Done.Count > each.Value.Failed.Count && counts(each.Key));

    public bool Holds(IEnumerable<SeriesKey> series, int from, int to) => series.All(key => this[key].Done.Covers(from, to));

    /// <summary>Takes in one series of a batch, and returns its new failures.</summary>
    public RangeSet Count<T>(SeriesKey series, int from, in T results) where T : struct, ITrialOutcomes => For(series).Record(from, results, series.Cell.K);

    internal void Restore(PackedSnapshot snapshot, Func<CellData, Cell> cellOf)
    {
        bySeries.EnsureCapacity(snapshot.TallyCount);
        (CellData? Data, Cell Cell) last = default;
        foreach (var data in snapshot.Tallies())
        {
            last = data.Cell.Equals(last.Data) ? last : (data.Cell, cellOf(data.Cell));
            bySeries[new(last.Cell, GridKeys.Estimator.Model(data.Estimator))] = new(data);
        }
    }

    internal IEnumerable<TallyData> ToData(Func<Cell, CellData> dataOf)
    {
        (Cell? Cell, CellData Data) last = default;
        foreach (var ((cell, estimator), tally) in bySeries)
        {
            last = cell == last.Cell ? last : (cell, dataOf(cell));
            yield return tally.ToData(last.Data, estimator.Identity);
        }
    }

    internal void SetAside(SeriesKey series, RangeSet replicates)
    {
        var tally = For(series);
        tally.SetAside = tally.SetAside.Union(replicates.Except(tally.Done));
    }

    internal void ForgetSetAside()
    {
        foreach (var tally in bySeries.Values)
        {
            tally.SetAside = default;
        }
    }

    internal void ForgetFailed()
    {
        foreach (var tally in bySeries.Values)
        {
            tally.ForgetFailed();
        }
    }

    internal void ForgetAll() => bySeries.Clear();

    private Tally For(SeriesKey series) =>
        bySeries.TryGetValue(series, out var tally) ? tally : bySeries[series] = new();
}
