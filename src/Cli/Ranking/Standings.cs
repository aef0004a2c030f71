using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;
using TopK.Studies.Sampling;

namespace TopK.Cli.Ranking;

/// <param name="Error">The standard error, or NaN where the estimator has none.</param>
internal sealed record RankedItem(int Rank, string Name, double Score, double Error, double Comparisons);

internal sealed record UnrankedItem(string Name, string Reason);

/// <summary>The K-th item's lead over the next.</summary>
internal sealed record Separation(int K, double Lead, double Error)
{
    public bool IsClear => Lead > Interval.Z * Error;
}

internal sealed record Reweighted(WeightedGraph Before, ReweightResult Result, double Cap);

/// <summary>The answer of <c>topk rank</c>.</summary>
internal sealed record Standings(string Estimator, IReadOnlyList<RankedItem> Ranked, IReadOnlyList<UnrankedItem> Unranked, int Top)
{
    /// <summary>The ridge, or 0 for an estimate that is not regularised.</summary>
    public double Lambda { get; init; }

    public bool IsWinRate { get; init; }

    public string? Reference { get; init; }

    public Separation? Separation { get; init; }

    public NewtonFit? Convergence { get; init; }

    public bool HasSampledErrors { get; init; }

    public Reweighted? Reweighted { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public string Label => Lambda > 0 ? $"{Estimator}, regularised with λ = {Words.Number(Lambda, "G")}" : Estimator;

    public string Scale => IsWinRate ? "share of comparisons won"
        : Reference is null ? "log-strength, mean zero"
        : $"log-strength relative to {Words.Quoted(Reference)}";
}
