using System.Text.Json.Nodes;
using TopK.Algorithms.Ranking;
using TopK.Data.Comparisons;
using TopK.Reports.Figures;
using TopK.Reports.Tables;

namespace TopK.Cli.Terminal;

/// <summary>Standings for other programs, and as a picture.</summary>
internal static class StandingsFiles
{
    /// <param name="isForTerminal">Whether control characters in names must be shown as escapes.</param>
    public static void WriteCsv(Stream stream, Standings standings, bool isForTerminal)
    {
        var columns = new Columns<RankedItem>("G12")
            .Whole("rank", item => item.Rank > 0 ? item.Rank : double.NaN)
            .Text("item", item => Csv.Inert(isForTerminal ? Words.Printable(item.Name) : item.Name))
            .Real("score", item => item.Score)
            .Real("se", item => item.Error);
        if (standings.HasIntervals)
        {
            columns
                .Whole("rank_low", item => item.Ranks?.Low ?? double.NaN)
                .Whole("rank_high", item => item.Ranks?.High ?? double.NaN)
                .Text("top_k", item => item.Ranks?.InTop(standings.Top).Word() ?? "");
        }

        Csv.Write(stream, columns, standings.Ranked.Concat(standings.Unranked.Select(item => new RankedItem(0, item.Name, double.NaN, double.NaN, 0))));
    }

    public static JsonObject Json(Standings standings, RowCounts rows)
    {
        var json = UsualJson(standings, rows);
        if (standings.EloAnchor is { } anchor)
        {
            (json["scale"], json["anchor"]) = ("elo", anchor);
        }

        if (standings.Home is { } home)
        {
            json["home"] = new JsonObject { ["score"] = home.Score, ["se"] = home.Error };
        }

        return json;
    }

    public static void WritePlot(string path, Standings standings) => RankingFigure.Write(
        path,
        $"Ranking by {standings.Label()}",
        standings.Scale(),
        standings.Top,
        [.. standings.Ranked.Select(item => new RankedEntry(item.Name, item.Rank, item.Score, item.Error, item.Ranks is var (low, high) ? (low, high) : null))]);

    private static JsonObject UsualJson(Standings standings, RowCounts rows) => new()
    {
        ["estimator"] = standings.Estimator,
        ["regularised"] = standings.Lambda > 0,
        ["lambda"] = standings.Lambda,
        ["reference"] = standings.Reference,
        ["columns"] = rows.Columns,
        ["rows"] = new JsonObject { ["used"] = rows.Used, ["ties"] = rows.Ties, ["self_comparisons"] = rows.SelfComparisons, ["unplayed"] = rows.Unplayed },
        ["convergence"] = standings.Convergence is { } fit ? new JsonObject { ["iterations"] = fit.Iterations, ["residual"] = fit.Residual } : null,
        ["standard_errors"] = standings.Convergence is null ? "none" : standings.HasSampledErrors ? "sampled" : "exact",
        ["separation"] = standings.Separation is { } gap
            ? new JsonObject { ["k"] = gap.K, ["lead"] = gap.Lead, ["se"] = gap.Error, ["separated"] = gap.IsClear }
            : null,
        ["reweighting"] = standings.Reweighted is var (before, result, cap, _) ? ReweightText.Json(before, result, cap) : null,
        ["items"] = new JsonArray([.. standings.Ranked.Select(item => Json(item, standings.Top))]),
        ["unranked"] = new JsonArray([.. standings.Unranked.Select(item => new JsonObject { ["item"] = item.Name, ["reason"] = item.Reason })]),
    };

    private static JsonObject Json(RankedItem item, int top)
    {
        var json = new JsonObject
        {
            ["rank"] = item.Rank,
            ["item"] = item.Name,
            ["score"] = item.Score,
            ["se"] = double.IsNaN(item.Error) ? null : item.Error,
            ["comparisons"] = item.Comparisons,
        };
        if (item.Ranks is { } ranks)
        {
            (json["rank_low"], json["rank_high"], json["top_k"]) = (ranks.Low, ranks.High, ranks.InTop(top).Word());
        }

        return json;
    }
}
