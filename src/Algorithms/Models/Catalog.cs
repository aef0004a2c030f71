using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Models;

/// <summary>Everything that a study can name. A new adversary or estimator takes one line here.</summary>
internal static class Catalog
{
    public static ModelFamily<IAdversary> Adversaries { get; } = new(
        new("none", _ => new NoAdversary()),
        new("two-cliques", _ => new TwoCliques()));

    public static ModelFamily<IScoreProfile> Scores { get; } = new(
        new ModelKind<IScoreProfile>("two-level", _ => new TwoLevelScores()));

    public static ModelFamily<IEstimator> Estimators { get; } = new(
        new("mle-er", _ => new MaximumLikelihood(GraphView.Original)),
        new("mle", _ => new MaximumLikelihood(GraphView.Full)),
        new("weighted-mle", _ => new MaximumLikelihood(GraphView.Reweighted)));
}
