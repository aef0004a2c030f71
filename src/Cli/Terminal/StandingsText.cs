using TopK.Algorithms.Ranking;

namespace TopK.Cli.Terminal;

/// <summary>The words that every view of standings uses.</summary>
internal static class StandingsText
{
    /// <summary>People are shown no more.</summary>
    public const int MostGroups = 20;

    public static string Label(this Standings standings) =>
        standings.Lambda > 0 ? $"{standings.Estimator}, regularised with λ = {Words.Number(standings.Lambda, "G")}" : standings.Estimator;

    public static string Scale(this Standings standings) => standings switch
    {
        { IsWinRate: true } => "share of comparisons won",
        { EloAnchor: { } rating, Reference: { } anchor } => $"Elo, with {Words.Quoted(anchor)} at {Words.Number(rating, "G")}",
        { EloAnchor: { } rating } => $"Elo, mean {Words.Number(rating, "G")}",
        { Reference: { } reference } => $"log-strength relative to {Words.Quoted(reference)}",
        _ => "log-strength, mean zero",
    };

    public static string Word(this TopVerdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Points(this Standings standings, double score) => Words.Number(score, standings.EloAnchor is null ? "0.0000" : "0.0");
}
