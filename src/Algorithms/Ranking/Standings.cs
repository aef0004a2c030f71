using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Ranking;

/// <param name="Error">The standard error, or NaN where the estimator has none.</param>
internal sealed record RankedItem(int Rank, string Name, double Score, double Error, double Comparisons, RankRange? Ranks = null);

/// <summary>Two items that should be compared so many more times.</summary>
internal sealed record NextPair(string A, string B, int Count);

internal sealed record UnrankedItem(string Name, string Reason)
{
    public static UnrankedItem Of(string name, (double Wins, double Losses) record) => new(name, record switch
    {
        (_, Losses: 0) => "never lost",
        (Wins: 0, _) => "never won",
        _ => "not connected",
    });
}

/// <summary>The K-th item's lead over the next.</summary>
internal sealed record Separation(int K, double Lead, double Error)
{
    private const double NormalQuantile = 1.95996398454;

    /// <summary>At the 95 % level.</summary>
    public bool IsClear => Lead > NormalQuantile * Error;
}

/// <summary>A ranking of observed comparisons, best first.</summary>
internal sealed record Standings(string Estimator, IReadOnlyList<RankedItem> Ranked, IReadOnlyList<UnrankedItem> Unranked, int Top)
{
    /// <summary>The ridge, or 0 for an estimate that is not regularised.</summary>
    public double Lambda { get; init; }

    public bool IsWinRate { get; init; }

    public string? Reference { get; init; }

    public Separation? Separation { get; init; }

    /// <summary>On the Elo scale, the rating of the reference item, or else the mean rating.</summary>
    public double? EloAnchor { get; init; }

    /// <summary>Its number, largest first, where groups are ranked by themselves.</summary>
    public int? Group { get; init; }

    /// <summary>Above 1, the ranking mixes groups that never met.</summary>
    public int ConnectedGroups { get; init; } = 1;

    public bool HasIntervals => Ranked[0].Ranks is not null;

    /// <summary>By the ranks' intervals if there are any, and otherwise by the lead at place K.</summary>
    public bool IsTopUndecided => HasIntervals ? Ranked.Any(item => item.Ranks!.InTop(Top) == TopVerdict.Undecided) : Separation is { IsClear: false };

    public HomeAdvantage? Home { get; init; }

    public NewtonFit? Convergence { get; init; }

    public bool HasSampledErrors { get; init; }

    /// <summary>Whether the errors rest on rankings that were drawn from the fitted scores.</summary>
    public bool HasSimulatedNoise { get; init; }

    public Reweighted? Reweighted { get; init; }

    /// <summary>400 points mean odds of 10 to 1.</summary>
    public Standings InElo(double anchor)
    {
        var points = 400 / PortableMath.Log(10);
        return this with
        {
            EloAnchor = anchor,
            Ranked = [.. Ranked.Select(item => item with { Score = anchor + points * item.Score, Error = points * item.Error })],
            Separation = Separation is null ? null : new(Separation.K, points * Separation.Lead, points * Separation.Error),
            Home = Home is null ? null : new(points * Home.Score, points * Home.Error),
        };
    }
}
