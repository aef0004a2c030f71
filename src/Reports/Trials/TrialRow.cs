using TopK.Reports.Statistics;

namespace TopK.Reports.Trials;

/// <summary>A cell and an estimator, with the replicates that its tables are made of.</summary>
/// <param name="point">The point of the study that it serves.</param>
public sealed class Series(Study study, SeriesKey key, Point point, RangeSet wanted)
{
    public Study Study => study;

    public SeriesKey Key => key;

    public Point Point => point;

    public RangeSet Wanted => wanted;

    public Cell Cell => key.Cell;

    public string Estimator => Specs.Plain(key.Estimator);

    /// <summary>Read for every trial, where the cell would convert it from a decimal each time.</summary>
    public int K { get; } = key.Cell.K;

    /// <summary>Its place in the part that is being read.</summary>
    internal int Index { get; set; }

    internal Location Locate() => new(Cell, point.LogFactor, Estimator, study.Keys);

    /// <summary>For a trial that is looked at outside any table.</summary>
    public static Series Alone(Study study, Cell cell, string estimator) => new(study, new(cell, estimator), new(cell, null, [estimator]), new());
}

/// <summary>One estimator's result on one trial, read in place from its batch. NaN stands for an empty value.</summary>
public readonly struct TrialRow(Series series, int replicate, BatchResult batch, SeriesResults results)
{
    private readonly int index = replicate - batch.From;

    public Series Series => series;

    public int Replicate => replicate;

    public int Revision => batch.Revision;

    public TrialStatus Status => results.Status[index];

    public string StatusName => Status switch { TrialStatus.Ok => "ok", TrialStatus.NoMle => "no-mle", TrialStatus.SetAside => "set-aside", _ => "failed" };

    public string Cause => Status >= TrialStatus.Failed ? batch.Causes[results.Hits[index]] : "";

    public double Accuracy => Known((double)results.Hits[index] / series.K);

    public double Exact => Known(results.Hits[index] == series.K ? 1 : 0);

    public double Linf => results.Linf[index];

    public double L2 => results.L2[index];

    public double Edges => Known(Graph.Edges[index]);

    public double Gap => Known(Graph.Gap[index]);

    public double MaxDegree => Known(Graph.MaxDegree[index]);

    public double MaxWeight => Known(Graph.MaxWeight[index]);

    public double GapBefore => IsReweighted ? Known(Graph.GapBefore[index]) : Gap;

    public double MaxDegreeBefore => IsReweighted ? Known(Graph.MaxDegreeBefore[index]) : MaxDegree;

    public double UpperBound => IsReweighted ? Known(Graph.UpperBound[index]) : double.NaN;

    public double Rounds => IsReweighted ? Known(Graph.Rounds[index]) : double.NaN;

    /// <summary>The share of the best possible gap that the reweighting proved it had reached.</summary>
    public double CertifiedRatio => Gap / UpperBound;

    private GraphFacts Graph => batch.Graphs[results.Graph];

    private bool IsReweighted => Graph.Rounds.Count > 0;

    private double Known(double value) => Status >= TrialStatus.Failed ? double.NaN : value;
}
