using System.Net;
using System.Text;

namespace TopK.Reports;

/// <summary>Builds one page with no script that loads nothing, so that it can be mailed or archived. All text enters it encoded.</summary>
internal sealed class HtmlPage(string title)
{
    /// <summary>The room for a figure on a small phone, in pixels.</summary>
    public const float PhoneWidth = 345;

    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 1020px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
        h2 { margin-top: 1.8em; } p, figcaption { max-width: 56em; } figcaption, .note { color: #555; } nav a { margin-right: 1.2em; color: #0072b2; }
        figure { margin: 2em 0; } img { max-width: 100%; height: auto; }
        .warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: .5em 1em; }
        .table { overflow: auto; max-height: 32em; } table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
        th, td { padding: .2em .7em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e4e4; } .text { text-align: left; }
        th { position: sticky; top: 0; background: #f4f4f4; } pre { background: #f4f4f4; padding: 1em; white-space: pre-wrap; }
        .answer { position: sticky; right: 0; font-weight: 600; } td.answer { background: #fff; } th { z-index: 1; } th.answer { z-index: 2; }
        @media (max-width: 600px) {
          body { margin: .8em auto; } h1 { margin: .3em 0; } h2 { margin: 1em 0 .4em; } figure { margin: 1em 0; } nav a { display: inline-block; }
          th, td { padding: .2em .4em; } th, .text:not(.phrase) { white-space: normal; overflow-wrap: normal; }
          td.answer { background: linear-gradient(to right, #ccc, #fff 5px); }
        }
        """;

    private readonly StringBuilder body = new();
    private readonly StringBuilder contents = new();

    public int Length => body.Length;

    public void Section(string heading)
    {
        var anchor = heading.Replace(' ', '-').ToLowerInvariant();
        contents.Append(CultureInfo.InvariantCulture, $"<a href=\"#{anchor}\">{Encode(heading)}</a> ");
        body.Append(CultureInfo.InvariantCulture, $"\n<h2 id=\"{anchor}\">{Encode(heading)}</h2>\n");
    }

    public void Element(string tag, string text, string? style = null) =>
        body.Append(CultureInfo.InvariantCulture, $"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Encode(text)}</{tag}>");

    /// <param name="at">A <see cref="Length"/> that the page has had.</param>
    /// <param name="narrow">The same figure, laid out for a phone.</param>
    public void Figure(int at, string description, byte[] svg, byte[] narrow, string caption) => body.Insert(at, $"""
        <figure><picture><source media="(max-width: 600px)" srcset="data:image/svg+xml;base64,{Convert.ToBase64String(narrow)}">
        <img alt="{Encode(description)}" src="data:image/svg+xml;base64,{Convert.ToBase64String(svg)}"></picture>
        <figcaption>{Encode(caption)}</figcaption></figure>
        """);

    public void Table(HtmlTable table)
    {
        if (table.Note.Length > 0)
        {
            Element("p", table.Note, "note");
        }

        body.Append("<div class=\"table\" tabindex=\"0\"><table>\n");
        Line("th", table.Columns.Select(column => column.Name));
        table.Rows.ForEach(row => Line("td", row));
        body.Append("</table></div>\n");

        void Line(string tag, IEnumerable<string> texts)
        {
            body.Append("<tr>");
            foreach (var (column, text) in table.Columns.Zip(texts))
            {
                Element(tag, text, StyleOf(column, text));
            }

            body.Append("</tr>\n");
        }
    }

    public byte[] Finish() => Encoding.UTF8.GetBytes($"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>{Encode(title)}</title><style>{Style}</style></head><body><h1>{Encode(title)}</h1>
        <nav>{contents}</nav>{body}</body></html>

        """);

    private static string? StyleOf(HtmlColumn column, string text) => column switch
    {
        { IsAnswer: true } => "answer",
        { IsText: true } when text.Contains(' ', StringComparison.Ordinal) => "text phrase",
        { IsText: true } => "text",
        _ => null,
    };

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
