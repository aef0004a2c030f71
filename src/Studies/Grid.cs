namespace TopK.Studies;

/// <summary>A cell of a study, or in a search the line of cells along the searched key, which is then 0.</summary>
/// <param name="LogFactor">The c of p = c·ln(n)/n, where p was given that way.</param>
internal sealed record Point(Cell Cell, decimal? LogFactor, ImmutableArray<string> Estimators);

/// <summary>Lists of values, crossed.</summary>
internal static class Grid
{
    public static decimal ProbabilityAt(decimal logFactor, int n) => Decimals.Round((double)logFactor * Math.Log(n) / n, 6);

    public static double CellCount(this GridData grid) =>
        (double)grid.N.Count * grid.P.Count * grid.L.Count * grid.Delta.Count * grid.K.Count * grid.Adversaries.Count * grid.Scores.Count;

    public static IEnumerable<Point> Expand(this GridData grid, ImmutableArray<string> studyEstimators)
    {
        var estimators = grid.Estimators.Count > 0 ? [.. grid.Estimators] : studyEstimators;
        var deltas = grid.Delta.Select(Decimals.Parse).ToArray();
        return from n in grid.N
               from given in grid.P.Select(Decimals.Parse)
               let p = grid.PIsLogFactor ? ProbabilityAt(given, n) : given
               from adversary in grid.Adversaries
               from scores in grid.Scores
               from k in grid.K
               from l in grid.L
               from delta in deltas
               select new Point(new Cell(n, p, l, delta, k, adversary, scores), grid.PIsLogFactor ? given : null, estimators);
    }
}
