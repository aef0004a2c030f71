namespace TopK.Reports.Statistics;

/// <summary>One of the means that the metric <c>graph</c> stands for.</summary>
internal sealed record GraphFact(string Name, string Label, Func<SeriesSummary, Mean> Mean)
{
    private static readonly GraphFact[] All =
    [
        new("edges", "edges", row => row.Edges),
        new("gap", "spectral gap λ", row => row.Gap),
        new("gap_before", "spectral gap before reweighting", row => row.GapBefore),
        new("max_degree", "largest weighted degree", row => row.MaxDegree),
        new("max_degree_before", "largest degree before reweighting", row => row.MaxDegreeBefore),
        new("rounds", "rounds of reweighting", row => row.Rounds),
        new("certified_ratio", "certified ratio", row => row.CertifiedRatio),
    ];

    public static GraphFact[] OfSummary(Study study) => study.Recording.HasGraph ? All : [];
}
