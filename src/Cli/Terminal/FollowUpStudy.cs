using TopK.Algorithms.Ranking;
using TopK.Data;

namespace TopK.Cli.Terminal;

/// <summary>The study that says how many more comparisons would get an undecided top K right or, after intervals, settle it.</summary>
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
        var success = standings.HasIntervals ? "\n  metrics: [undecided]\n  success: undecided == 0" : "";
        return $$"""
            {{Purpose(standings)}} {{Assumption(standings.Separation!)}}
            Save it here as more.yaml, and give `topk run more.yaml`:{{success}}
              search: {over: L, from: 1, to: {{Words.Number(most, "0")}}, target: 0.9, precision: 0.2}
              estimators: {{standings.Estimator}}
              grid: {graph: {{{graph}}}, scores: fitted, k: {{standings.Top}}}
            """;
    }

    private static string Purpose(Standings standings) => standings.HasIntervals
        ? $"This study finds how many times these comparisons would leave no item undecided about the top {standings.Top}, in 9 runs of 10."
        : $"This study finds how many times these comparisons would make the estimated top {standings.Top} right in 9 runs of 10. "
            + "To prove it right takes more.";

    private static string Assumption(Separation gap) =>
        $"It takes the fitted gap of {Words.Number(gap.Lead, "G2")} ± {Words.Number(gap.Error, "G2")} for true"
        + (gap.IsClear ? "." : ", and the answer grows as 1/gap², so it is very uncertain.");
}
