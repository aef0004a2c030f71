using TopK.Algorithms.Custom;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Reweighting;

namespace TopK.Algorithms.Ranking;

/// <param name="Estimator">A name from the catalog, without parameters.</param>
/// <param name="Lambda">The ridge; above 0, every item is ranked.</param>
/// <param name="Reference">One of the items' names, to measure the scores from.</param>
/// <param name="MaxDegree">By default twice the median number of comparisons of an item.</param>
internal sealed record RankOptions(string Estimator = "mle", int Top = 10, double Lambda = 0, string? Reference = null, double? MaxDegree = null)
{
    public ReweightOptions Solver { get; init; } = new() { Seed = 1 };

    /// <summary>Whether the tournament is to keep its venues.</summary>
    public bool FitsHome { get; init; }

    public bool ByGroups { get; init; }

    public bool WantsIntervals { get; init; }

    /// <summary>Asks for the Elo scale, with this rating for the reference item or the mean.</summary>
    public double? EloAnchor { get; init; }

    /// <summary>A file does not say which of its pairs were drawn at random, nor what the true scores are.</summary>
    public static IEnumerable<string> EstimatorNames =>
        Catalog.Estimators.Kinds.Select(kind => kind.Name)
            .Where(name => Catalog.Estimators.Create(name) is IDataEstimator { View.Edges: not EstimatorGraph.Original });

    public IDataEstimator Method => (IDataEstimator)Catalog.Estimators.Create(Estimator);

    public bool IsLikelihood => Method is MaximumLikelihood or RegularizedMle or BrokenMle;

    public bool IsWeighted => Method.View.IsReweighted;

    public bool IsWinRate => Method is Borda;

    public bool RanksEveryItem => Lambda > 0 || IsWinRate;
}
