using TopK.Reports.Statistics;

namespace TopK.Reports.Trials;

/// <summary>A cell and an estimator, with the replicates that its tables are made of.</summary>
/// <param name="point">The point of the study that it serves.</param>
public sealed class Series(Measures measures, SeriesKey key, Point point, RangeSet wanted)
{
    public Measures Measures => measures;

    public SeriesKey Key => key;

    public Point Point => point;

    public RangeSet Wanted => wanted;

    public Cell Cell => key.Cell;

    public string Estimator => key.Estimator.Text;

    /// <summary>Read for every trial, where the cell would convert it from a decimal each time.</summary>
    public int K { get; } = key.Cell.K;

    /// <summary>Its place in the part that is being read.</summary>
    internal int Index { get; set; }

    internal Location Locate() => new(Cell, point.LogFactor, Estimator, measures.Study.Keys);

    /// <summary>For a trial that is looked at outside any table.</summary>
    internal static Series Alone(Measures measures, SeriesKey key) => new(measures, key, new(key.Cell, null, [key.Estimator]), wanted: default);
}
