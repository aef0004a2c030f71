using TopK.Reports.Statistics;
using TopK.Reports.Trials;

namespace TopK.Reports.Tables;

/// <summary>The columns of each table. Scripts rely on their names and order, so new ones go at the end.</summary>
internal static class StudyTables
{
    public static Columns<SeriesSummary> Summary { get; } = new Columns<SeriesSummary>("G10")
        .CellKeys(row => row.Series.KeyValues)
        .Text("estimator", row => row.Series.Estimator)
        .Whole("trials", row => row.Trials)
        .Whole("failed", row => row.Failed)
        .Whole("no_mle", row => row.NoMle)
        .Mean("accuracy", row => row.Accuracy)
        .Real("exact", row => row.Exact.Value)
        .Real("exact_low", row => row.ExactInterval.Low)
        .Real("exact_high", row => row.ExactInterval.High)
        .Mean("linf", row => row.Linf)
        .Mean("l2", row => row.L2)
        .Whole("missing", row => row.Missing)
        .Whole("error_trials", row => row.Linf.Count)
        .Real("exact_se", row => row.Exact.StandardError)
        .Mean("edges", row => row.Edges)
        .Mean("gap", row => row.Gap)
        .Mean("gap_before", row => row.GapBefore)
        .Mean("max_degree", row => row.MaxDegree)
        .Mean("max_degree_before", row => row.MaxDegreeBefore)
        .Mean("rounds", row => row.Rounds)
        .Mean("certified_ratio", row => row.CertifiedRatio);

    public static Columns<TrialRow> Trials { get; } = new Columns<TrialRow>("R")
        .CellKeys(row => row.Series.KeyValues)
        .Text("estimator", row => row.Series.Estimator)
        .Whole("replicate", row => row.Replicate)
        .Text("status", row => row.StatusName)
        .Real("accuracy", row => row.Accuracy)
        .Whole("exact", row => row.Exact)
        .Real("linf", row => row.Linf)
        .Real("l2", row => row.L2)
        .Whole("edges", row => row.Edges)
        .Real("gap", row => row.Gap)
        .Real("max_degree", row => row.MaxDegree)
        .Real("max_weight", row => row.MaxWeight)
        .Real("gap_before", row => row.GapBefore)
        .Real("max_degree_before", row => row.MaxDegreeBefore)
        .Real("upper_bound", row => row.UpperBound)
        .Whole("rounds", row => row.Rounds)
        .Whole("revision", row => row.Revision)
        .Text("cause", row => Csv.Inert(row.Cause));
}
