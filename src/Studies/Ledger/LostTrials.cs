using System.Runtime.InteropServices;

namespace TopK.Studies.Ledger;

/// <summary>Replicates of one series that failed, or were set aside, for one cause.</summary>
public readonly record struct LostTrials(string Cause, SeriesKey Series, RangeSet Replicates)
{
    public static IEnumerable<LostTrials> In(SetAside trials) =>
        from span in trials.Spans
        select new LostTrials(trials.Cause, new(Cell.From(span.Cell), GridKeys.Estimator.Model(span.Estimator)), new([span.From, span.To, .. span.LaterBounds]));

    /// <summary>Those in which a user's model crashed or ran out of time.</summary>
    public static IEnumerable<LostTrials> SetAsideIn(BatchResult batch) =>
        from results in batch.Cells
        from series in results.Series
        where series.Status.Contains(TrialStatus.SetAside)
        let replicates = Enumerable.Range(batch.From, batch.Count).Where(replicate => series.Status[replicate - batch.From] == TrialStatus.SetAside)
        from trials in ByCause(batch, series, Cell.From(results.Cell), replicates)
        select trials;

    /// <param name="replicates">In rising order. Each must have a cause.</param>
    internal static IEnumerable<LostTrials> ByCause(BatchResult batch, SeriesResults series, Cell cell, IEnumerable<int> replicates)
    {
        var byCause = new Dictionary<int, RangeSetBuilder>();
        foreach (var replicate in replicates)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(byCause, series.Causes[replicate - batch.From], out _).Add(replicate);
        }

        return byCause.Select(each => new LostTrials(batch.Causes[each.Key], new(cell, GridKeys.Estimator.Model(series.Estimator)), each.Value.ToSet()));
    }
}
