namespace TopK.Studies.Sampling;

/// <summary>The study's key <c>trials</c>. A fixed count has equal ends and the half-width 0.</summary>
public sealed record TrialCounts(int Min, int Max, decimal HalfWidth);

/// <summary>The study's key <c>search</c>.</summary>
public sealed record SearchSettings(NumberKey Over, decimal From, decimal To, decimal Target, decimal Precision, int MaxTrials);
