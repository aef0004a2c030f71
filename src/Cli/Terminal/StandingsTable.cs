using TopK.Algorithms.Ranking;

namespace TopK.Cli.Terminal;

/// <summary>The top of a ranking, for a terminal.</summary>
internal static class StandingsTable
{
    private const int MostExtraRows = 30;

    public static string Of(IReadOnlyList<Standings> groups)
    {
        var tables = groups.Take(StandingsText.MostGroups).Select(Of);
        var more = groups.Count - StandingsText.MostGroups;
        return string.Join("\n\n", more > 0 ? tables.Append($"… and {Words.Count(more, "more group")}; --format csv lists all.") : tables);
    }

    private static string Of(Standings standings)
    {
        // Every item that may be in the top is of interest.
        var lastInDoubt = standings.Ranked.ToList().FindLastIndex(item => item.Ranks?.Low <= standings.Top);
        var shown = standings.Ranked.Take(Math.Max(standings.Top + 1, Math.Min(lastInDoubt + 1, standings.Top + MostExtraRows))).ToList();
        string[] header = ["rank", "item", "score", standings.Convergence is null ? "" : "se", "comparisons"];
        var table = TextTable.Format(
            standings.HasIntervals ? [.. header, "rank_low", "rank_high", $"top {Words.Number(standings.Top)}"] : header,
            shown.Select(item => Cells(standings, item)));
        var home = standings.Home is var (score, error)
            ? $"\nhome advantage {standings.Points(score)}, with a standard error of {standings.Points(error)}"
            : "";
        var more = standings.Ranked.Count - shown.Count;
        var group = standings.Group is { } number ? $"Group {Words.Number(number)}, of {Words.Count(standings.Ranked.Count, "item")}. " : "";
        return $"{group}{standings.Label()}: {standings.Scale()}\n{table}"
            + (more > 0 ? $"\n… and {Words.Number(more)} more; --top shows more, and --format csv all." : "") + home;
    }

    private static string[] Cells(Standings standings, RankedItem item)
    {
        string[] cells =
            [Words.Number(item.Rank), item.Name, standings.Points(item.Score), standings.Points(item.Error), Words.Number(item.Comparisons, "#,0.#")];
        return item.Ranks is { } ranks ? [.. cells, Words.Number(ranks.Low), Words.Number(ranks.High), ranks.InTop(standings.Top).Word()] : cells;
    }
}
