using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;

namespace TopK.Studies.Planning;

/// <summary>A biased estimator's recovery levels off below 1. Where that level is near the target, a search goes on until <c>max-trials</c>.</summary>
public static class Plateau
{
    /// <summary>The share of such searches that do, as measured over this project's adversaries and score profiles.</summary>
    public const double UsualShare = 0.03;

    public const double HighShare = 0.1;

    /// <summary>The points, with only the estimators that may be biased there.</summary>
    internal static List<Point> Within(IEnumerable<Point> points) =>
    [
        .. points.Select(point => point with { Estimators = point.Estimators.RemoveAll(estimator => IsConsistent(estimator, point.Cell)) })
            .Where(point => !point.Estimators.IsEmpty),
    ];

    private static bool IsConsistent(ModelSpec estimator, Cell cell)
    {
        var modelIsRight = cell[GridKeys.Link].Text == LogisticLink.Name;
        return modelIsRight && estimator.IsBuiltIn && Catalog.Estimators.Create(estimator.Text) is not (Borda or RegularizedMle);
    }
}
