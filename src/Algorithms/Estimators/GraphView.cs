using TopK.Algorithms.Custom;
using TopK.Algorithms.Reweighting;

namespace TopK.Algorithms.Estimators;

/// <summary>The edges and weights that an estimator works on. A setting of the reweighting that is null is the study's.</summary>
internal sealed record GraphView(EstimatorGraph Edges)
{
    public static GraphView Original { get; } = new(EstimatorGraph.Original);

    public static GraphView Full { get; } = new(EstimatorGraph.Full);

    public static GraphView Reweighted { get; } = new(EstimatorGraph.Reweighted);

    public bool IsReweighted => Edges == EstimatorGraph.Reweighted;

    public double? MaxDegree { get; init; }

    public Oracle? Oracle { get; init; }

    public Schedule? Schedule { get; init; }

    public double? Target { get; init; }

    public double? Epsilon { get; init; }

    public int? MaxRounds { get; init; }

    public ReweightOptions InPlaceOf(ReweightOptions study) => study with
    {
        Oracle = Oracle ?? study.Oracle,
        Schedule = Schedule ?? study.Schedule,
        Target = Target ?? study.Target,
        Epsilon = Epsilon ?? study.Epsilon,
        MaxRounds = MaxRounds ?? study.MaxRounds,
    };
}
