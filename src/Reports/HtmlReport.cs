using System.Net;
using System.Text;
using System.Text.Json;
using TopK.Reports.Drawing;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;

namespace TopK.Reports;

/// <summary>One page with everything in it. It has no script and loads nothing, so it can be mailed or archived.</summary>
internal sealed class HtmlReport
{
    private const int MostRows = 400;

    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 1280px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
        h2 { margin-top: 1.8em; } p, figcaption { max-width: 56em; } figcaption, .note { color: #555; }
        figure { margin: 2em 0; } img { max-width: 100%; height: auto; }
        .warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: .5em 1em; }
        .table { overflow: auto; max-height: 32em; } table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
        th, td { padding: .2em .7em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e4e4; } .text { text-align: left; }
        th { position: sticky; top: 0; background: #f4f4f4; } pre { background: #f4f4f4; padding: 1em; white-space: pre-wrap; }
        """;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly StringBuilder page = new();

    public static byte[] Build(StudySummary summary, IEnumerable<(Figure Figure, byte[] Svg)> figures)
    {
        var report = new HtmlReport();
        report.Begin(summary);
        report.Table(
            "Thresholds",
            "thresholds.csv",
            "Where exact recovery reaches the target, with 95 % intervals.",
            StudyTables.Thresholds(summary.Study),
            summary.Thresholds);
        foreach (var (figure, svg) in figures)
        {
            report.page.Append(CultureInfo.InvariantCulture, $"""
                <figure><img alt="{Encode(figure.Title)}" src="data:image/svg+xml;base64,{Convert.ToBase64String(svg)}">
                <figcaption>{Encode(figure.Caption)} Files: {Encode(figure.Name)}.svg and .png.</figcaption></figure>

                """);
        }

        report.Table(
            "Fitted slopes", "slopes.csv", "On log axes. The intervals allow for thresholds that share graphs.", StudyTables.Slopes, summary.PowerLaws);
        report.Table(
            "Summary",
            "summary.csv",
            "Accuracy and exact recovery are over 'trials', and errors over 'error_trials'.",
            StudyTables.Summary(summary.Study),
            summary.Rows);
        report.Table(
            "Paired differences", "paired.csv", "One estimator less another on the same trials. "
            + "The simultaneous interval holds for all cells of a pair and metric at once.",
            StudyTables.Paired(summary.Study), summary.Paired);
        report.Element("h2", "The study");
        report.Element("pre", string.Join('\n', StudyJson.Describe(summary.Study.Data).Select(entry => $"{entry.Key}: {entry.Value?.ToJsonString(Readable)}")));
        return Encoding.UTF8.GetBytes(report.page.Append("</body></html>\n").ToString());
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private void Begin(StudySummary summary)
    {
        page.Append(CultureInfo.InvariantCulture, $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{Encode(summary.Study.Name)}</title><style>{Style}</style></head><body>

            """);
        Element("h1", summary.Study.Name);
        long Total(Func<SeriesSummary, long> count) => summary.Rows.Sum(count);
        Element(
            "p",
            $"{Count(Total(row => row.Trials))} fits of {string.Join(", ", summary.Study.EstimatorNames)}, "
            + $"in {Count(summary.Rows.DistinctBy(row => row.Series.Cell).Count())} cells. "
            + (
                Total(row => row.NoMle) is > 0 and var noMle
                    ? $"In {Count(noMle)} fits no MLE existed: those count in accuracy and exact recovery, and not in the errors. "
                    : "")
            + $"Made by topk {Manifest.Version.Split('+')[0]}, numerics revision {string.Join(" and ", summary.Ledger.Revisions)}.");
        if (Total(row => row.Missing + row.Failed) > 0)
        {
            Element(
                "p",
                $"{Count(Total(row => row.Missing))} fits have no result yet, and {Count(Total(row => row.Failed))} failed. Their cells give no threshold.",
                "warning");
        }

        foreach (var problem in summary.Problems)
        {
            Element("pre", $"{Count(problem.Count)} trials: {problem.Cause}\n{problem.ReplayCommand(summary.Study.Name)}", "warning");
        }
    }

    private void Table<TRow>(string title, string file, string note, IReadOnlyList<Column<TRow>> columns, IReadOnlyList<TRow> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        // Keys that are the same in every row are said once.
        var constant = columns.Where(column => column.IsKey && rows.All(row => column.Text(row) == column.Text(rows[0]))).ToList();
        var shared = string.Join(", ", constant.Where(column => column.Text(rows[0]).Length > 0).Select(column => $"{column.Name} = {column.Text(rows[0])}"));
        Element("h2", title);
        var inEveryRow = shared.Length > 0 ? $"In every row {shared}. " : "";
        var extent = rows.Count > MostRows ? $"These are the first {MostRows} of {Count(rows.Count)} rows of" : "The table is in";
        Element("p", $"{note} {inEveryRow}{extent} {file}.", "note");
        page.Append("<div class=\"table\"><table>\n");
        Line("th", column => column.Name);
        foreach (var row in rows.Take(MostRows))
        {
            Line("td", column => column.Brief(row));
        }

        page.Append("</table></div>\n");

        void Line(string tag, Func<Column<TRow>, string> text)
        {
            page.Append("<tr>");
            columns.Except(constant).ToList().ForEach(column => Element(tag, text(column), column.Type == ColumnType.Text ? "text" : null));
            page.Append("</tr>\n");
        }
    }

    /// <summary>The one way for text to enter the page.</summary>
    private void Element(string tag, string text, string? style = null) =>
        page.Append(CultureInfo.InvariantCulture, $"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Encode(text)}</{tag}>");
}
