using TopK.Algorithms.Ranking;
using TopK.Reports.Figures;
using TopK.Reports.Tables;

namespace TopK.Cli.Terminal;

/// <summary>Standings as a table for other programs, and as a picture.</summary>
internal static class StandingsFiles
{
    /// <param name="isForTerminal">Whether control characters in names must be shown as escapes.</param>
    public static void WriteCsv(Stream stream, IReadOnlyList<Standings> groups, bool isForTerminal)
    {
        var first = groups[0];
        var columns = new Columns<(RankedItem Item, int? Group)>("G12")
            .Whole("rank", row => row.Item.Rank > 0 ? row.Item.Rank : double.NaN)
            .Text("item", row => Csv.Inert(isForTerminal ? Words.Printable(row.Item.Name) : row.Item.Name))
            .Real("score", row => row.Item.Score)
            .Real("se", row => row.Item.Error);
        if (first.HasIntervals)
        {
            columns
                .Whole("rank_low", row => row.Item.Ranks?.Low ?? double.NaN)
                .Whole("rank_high", row => row.Item.Ranks?.High ?? double.NaN)
                .Text("top_k", row => row.Item.Ranks?.InTop(first.Top).Word() ?? "");
        }

        if (first.Group is not null)
        {
            columns.Whole("group", row => row.Group ?? double.NaN);
        }

        var unranked = first.Unranked.Select(item => (new RankedItem(0, item.Name, double.NaN, double.NaN, 0), (int?)null));
        Csv.Write(stream, columns, groups.SelectMany(group => group.Ranked, (group, item) => (item, group.Group)).Concat(unranked));
    }

    public static void WritePlot(string path, IReadOnlyList<Standings> groups) => RankingFigure.Write(
        path,
        $"Ranking by {groups[0].Label()}",
        groups[0].Scale(),
        groups[0].Top,
        groups.Select(group => (group.Group is { } number ? $"group {Words.Number(number)}" : "", group.Ranked.Select(Entry).ToList())));

    private static RankedEntry Entry(RankedItem item) => new(item.Name, item.Rank, item.Score, item.Error, item.Ranks is var (low, high) ? (low, high) : null);
}
