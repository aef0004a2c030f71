namespace TopK.Studies;

/// <summary>A cell of a study, or in a search the line of cells along the searched key, which is then 0.</summary>
/// <param name="LogFactor">The c of p = c·ln(n)/n, where p was given that way.</param>
public sealed record Point(Cell Cell, decimal? LogFactor, ImmutableArray<ModelSpec> Estimators);
