using System.Text.Json.Nodes;
using TopK.Cli.Terminal;
using TopK.Data.Comparisons;
using TopK.Studies.Sampling;
using TopK.Reports.Drawing;
using TopK.Reports.Tables;

namespace TopK.Cli.Ranking;

/// <summary>Standings for other programs, and as a picture.</summary>
internal static class StandingsFiles
{
    private const int MostPlotted = 60, LongestLabel = 40;

    /// <param name="isForTerminal">Whether control characters in names must be shown as escapes.</param>
    public static void WriteCsv(Stream stream, Standings standings, bool isForTerminal)
    {
        var columns = new Columns<RankedItem>("G12")
            .Whole("rank", item => item.Rank > 0 ? item.Rank : double.NaN)
            .Text("item", item => Csv.Inert(isForTerminal ? Words.Printable(item.Name) : item.Name))
            .Real("score", item => item.Score)
            .Real("se", item => item.Error);
        Csv.Write(stream, columns, standings.Ranked.Concat(standings.Unranked.Select(item => new RankedItem(0, item.Name, double.NaN, double.NaN, 0))));
    }

    public static JsonObject Json(Standings standings, RowCounts rows) => new()
    {
        ["estimator"] = standings.Estimator,
        ["regularised"] = standings.Lambda > 0,
        ["lambda"] = standings.Lambda,
        ["reference"] = standings.Reference,
        ["columns"] = rows.Columns,
        ["rows"] = new JsonObject { ["used"] = rows.Used, ["ties"] = rows.Ties, ["self_comparisons"] = rows.SelfComparisons, ["unplayed"] = rows.Unplayed },
        ["convergence"] = standings.Convergence is { } fit ? new JsonObject { ["iterations"] = fit.Iterations, ["residual"] = fit.Residual } : null,
        ["standard_errors"] = standings.Convergence is null ? "none" : standings.HasSampledErrors ? "sampled" : "exact",
        ["separation"] = standings.Separation is { } gap ? new JsonObject { ["k"] = gap.K, ["lead"] = gap.Lead, ["se"] = gap.Error, ["separated"] = gap.IsClear } : null,
        ["reweighting"] = standings.Reweighted is var (before, result, cap) ? ReweightText.Json(before, result, cap) : null,
        ["items"] = new JsonArray([.. standings.Ranked.Select(item => new JsonObject
        {
            ["rank"] = item.Rank,
            ["item"] = item.Name,
            ["score"] = item.Score,
            ["se"] = double.IsNaN(item.Error) ? null : item.Error,
            ["comparisons"] = item.Comparisons,
        })]),
        ["unranked"] = new JsonArray([.. standings.Unranked.Select(item => new JsonObject { ["item"] = item.Name, ["reason"] = item.Reason })]),
    };

    /// <summary>The top K, and as many again below them.</summary>
    public static FigureImage Plot(Standings standings)
    {
        var shown = standings.Ranked.Take((int)Math.Min(2L * standings.Top, MostPlotted)).Reverse().ToList();
        static string Label(RankedItem item) => Words.Printable(new StringInfo(item.Name) is { LengthInTextElements: > LongestLabel } name ? name.SubstringByTextElements(0, LongestLabel - 1) + "…" : item.Name);
        var curves = shown.Index().GroupBy(entry => shown.Count - entry.Index <= standings.Top, (isTop, items) => new Curve(
            isTop ? $"top {Words.Number(standings.Top)}" : "the next", isTop ? 0 : 1, CurveKind.Points,
            [.. items.Select(entry => new Mark(entry.Item.Score, entry.Index, entry.Item.Score - Interval.Z * entry.Item.Error, entry.Item.Score + Interval.Z * entry.Item.Error))]));
        var panel = new Panel("", new(Words.Printable(standings.Scale)), new("", Categories: [.. shown.Select(Label)])) { Curves = [.. curves.Reverse()] };
        return new(new("", $"Ranking by {standings.Label}", standings.Convergence is null ? "" : "with 95 % intervals", "", [panel]));
    }
}
