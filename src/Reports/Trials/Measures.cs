using System.Collections.Immutable;

namespace TopK.Reports.Trials;

/// <summary>What a study's tables hold of each fit beyond its hits: its metrics, and then the extras that its estimators returned.</summary>
public sealed class Measures(Study study, IEnumerable<string> extras)
{
    public Study Study => study;

    public ImmutableArray<Metric> All { get; } = [.. study.Recording.Columns, .. extras.Distinct().Order(StringComparer.Ordinal).Select(Metric.Extra)];

    /// <summary>−1 in a study with no condition of its own.</summary>
    public int PlaceOfSuccess { get; } = study.Recording.Columns.ToList().FindIndex(metric => metric.IsSuccess);

    /// <summary>−1 for one that the study does not record.</summary>
    public int IndexOf(string column) => All.Select(metric => metric.Column).ToList().IndexOf(column);

    /// <summary>For each, its column among the values of one estimator in a batch, or −1.</summary>
    private int[] ColumnsIn(ResultBatch batch, ModelSpec estimator)
    {
        var stored = batch.ColumnsOf(estimator);
        return [.. All.Select(metric => stored.IndexOf(metric))];
    }

    /// <summary>Each series of a batch, with the columns of these measures in it.</summary>
    internal IEnumerable<StoredSeries> Locate(ResultBatch batch)
    {
        int[]? columns = null;
        foreach (var results in batch.Series)
        {
            // Only extras make one estimator's columns differ from another's.
            if (columns is null || batch.Head.Extras.Count > 0)
            {
                columns = ColumnsIn(batch, results.Key.Estimator);
            }

            yield return new(results, columns);
        }
    }
}

/// <summary>One estimator's results on one cell of a batch.</summary>
/// <param name="Columns">For each of the study's measures, its column in those results, or −1.</param>
internal readonly record struct StoredSeries(SeriesBatch Results, int[] Columns);
