using TopK.Algorithms.Ranking;
using TopK.Data;

namespace TopK.Cli.Terminal;

/// <summary>The study that says how many more comparisons an undecided top K needs.</summary>
internal static class FollowUpStudy
{
    private const int MostMultiple = 10_000;

    /// <summary>Null where the top is decided, or where the study would be of other scores than these.</summary>
    public static string? For(Standings standings, string path, ReadOptions reading)
    {
        var isPlainFit = standings is { Lambda: 0, Home: null, Separation: not null };
        if (!standings.IsTopUndecided || !isPlainFit || standings.Ranked[standings.Top - 1].Rank == standings.Ranked[standings.Top].Rank)
        {
            return null;
        }

        var comparisons = standings.Ranked.Sum(item => item.Comparisons) / 2;
        var most = Math.Min(MostMultiple, Math.Floor(Limits.Comparisons / comparisons));
        if (most < 2 || standings.Ranked.Any(item => Math.Abs(item.Comparisons - Math.Round(item.Comparisons)) > 1e-6))
        {
            return null;
        }

        var graph = new Answer([("file", path == "-" ? "FILE" : path), .. reading.Given.Flags]).AsKeys();
        return $$"""
            To learn how many times these comparisons would settle the top {{standings.Top}}, save this here as more.yaml, and give `topk run more.yaml`:
              search: {over: L, from: 1, to: {{Words.Number(most, "0")}}, target: 0.9, precision: 0.2}
              estimators: {{standings.Estimator}}
              grid: {graph: {{{graph}}}, scores: fitted, k: {{standings.Top}}}
            """;
    }
}
