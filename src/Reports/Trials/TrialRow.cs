using System.Runtime.CompilerServices;
using Google.Protobuf;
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
    internal static Series Alone(Measures measures, Cell cell, ModelSpec estimator) => new(measures, new(cell, estimator), new(cell, null, [estimator]), new());
}

/// <summary>One estimator's result on one trial, read in place from its batch. NaN stands for an empty value.</summary>
public readonly struct TrialRow
{
    private readonly StoredSeries results;
    private readonly GraphFacts graph;
    private readonly int index;
    private readonly int hits;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal TrialRow(Series series, int replicate, StoredSeries results)
    {
        (Series, Replicate, this.results, graph, index) = (series, replicate, results, results.Columns.Graph, replicate - results.Columns.Batch.From);
        (Status, hits) = (results.StatusOf(index), results.Columns.HitsOf(index));
    }

    public Series Series { get; }

    public int Replicate { get; }

    public int Revision => results.Columns.Batch.Head.Revision;

    public TrialStatus Status { get; }

    public string StatusName => Status switch { TrialStatus.Ok => "ok", TrialStatus.NoMle => "no-mle", TrialStatus.SetAside => "set-aside", _ => "failed" };

    public string Cause => Status >= TrialStatus.Failed ? results.Columns.CauseOf(index) : "";

    public double Accuracy => Known((double)hits / Series.K);

    public double Exact => Known(hits == Series.K ? 1 : 0);

    public double Edges => Known(graph.Edges[index]);

    public double Gap => Known(graph.Gap[index]);

    public double MaxDegree => Known(graph.MaxDegree[index]);

    public double MaxWeight => Known(graph.MaxWeight[index]);

    public double GapBefore => IsReweighted ? Known(graph.GapBefore[index]) : Gap;

    public double MaxDegreeBefore => IsReweighted ? Known(graph.MaxDegreeBefore[index]) : MaxDegree;

    public double UpperBound => IsReweighted ? Known(graph.UpperBound[index]) : double.NaN;

    public double Rounds => IsReweighted ? Known(graph.Rounds[index]) : double.NaN;

    /// <summary>The share of the best possible gap that the reweighting proved it had reached.</summary>
    public double CertifiedRatio => Gap / UpperBound;

    private bool IsReweighted => graph.Rounds.Count > 0;

    /// <summary>The first replicate of a batch that has not been stored.</summary>
    public static IEnumerable<TrialRow> Of(Measures measures, BatchResult result) => new BatchReader(measures, _ => true)
        .Read(new StudyEvent { Recorded = result }.ToByteArray(), isRetried: false)
        .Select(results => new TrialRow(Series.Alone(measures, results.Cell, results.Estimator), result.From, results));

    /// <param name="measure">Its place among the study's <see cref="Measures"/>.</param>
    public double ValueOf(int measure) => Known(results.ValueOf(measure, index));

    private double Known(double value) => Status >= TrialStatus.Failed ? double.NaN : value;
}
