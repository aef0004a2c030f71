using TopK.Algorithms.Ranking;
using TopK.Data;

namespace TopK.Cli.Terminal;

/// <summary>The study that says how many more comparisons would get an undecided top K right.</summary>
internal static class FollowUpStudy
{
    private const int MostMultiple = 10_000;

    /// <summary>Null where the top is decided, or where the study would be of other scores than these.</summary>
    public static string? For(Standings standings, string path, Answer reading)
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

        var graph = new Answer([("file", path == "-" ? "FILE" : path), .. reading.Flags]).AsKeys();
        return $$"""
            {{Introduction(standings.Separation!, standings.Top)}}
            Save it here as more.yaml, and give `topk run more.yaml`:
              search: {over: L, from: 1, to: {{Words.Number(most, "0")}}, target: 0.9, precision: 0.2}
              estimators: {{standings.Estimator}}
              grid: {graph: {{{graph}}}, scores: fitted, k: {{standings.Top}}}
            """;
    }

    private static string Introduction(Separation gap, int top) =>
        $"This study finds how many times these comparisons would make the estimated top {top} right in 9 runs of 10. To prove it right takes more. "
        + $"It takes the fitted gap of {Words.Number(gap.Lead, "G2")} ± {Words.Number(gap.Error, "G2")} for true"
        + (gap.IsClear ? "." : ", and the answer grows as 1/gap², so it is very uncertain.");
}
