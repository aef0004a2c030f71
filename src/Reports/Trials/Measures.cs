using System.Collections.Immutable;

namespace TopK.Reports.Trials;

/// <summary>What a study's tables hold of each fit beyond its hits: its metrics, and then the extras that its estimators returned.</summary>
public sealed class Measures(Study study, IEnumerable<string> extras)
{
    public Study Study => study;

    public ImmutableArray<Metric> All { get; } = [.. study.Recording.Columns, .. extras.Distinct().Order(StringComparer.Ordinal).Select(Metric.Extra)];

    /// <summary>−1 for one that the study does not record.</summary>
    public int IndexOf(string column) => All.Select(metric => metric.Column).ToList().IndexOf(column);

    /// <summary>For each, its column among the values of one estimator in a batch, or −1.</summary>
    internal int[] ColumnsIn(BatchResult batch, string estimator)
    {
        var metrics = study.Recording.IsJustThatOf(batch) ? study.Recording.Columns : Recording.Of(batch.Metrics).Columns;
        List<Metric> stored = [.. metrics, .. batch.Extras.Where(extra => extra.Estimator == estimator).Select(extra => Metric.Extra(extra.Name))];
        return [.. All.Select(metric => stored.IndexOf(metric))];
    }
}
