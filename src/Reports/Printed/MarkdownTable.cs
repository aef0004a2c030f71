using System.Text.RegularExpressions;

namespace TopK.Reports.Printed;

internal static partial class MarkdownTable
{
    public static string Of(PrintedTable table)
    {
        var alignments = table.Header.Select((_, column) => column < table.KeyColumns ? "---" : "---:");
        var rows = table.Blocks.SelectMany(block => block).Select(row => Line(row.Select(entry => Escape(entry.Text) + entry.Marks)));
        string[] lines = [Line(table.Header.Select(Escape)), Line(alignments), .. rows];
        return string.Join("\n\n", table.Notes.Select(Escape).Prepend(string.Join('\n', lines))) + "\n";
    }

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Escape(string text) => Markup().Replace(Words.Printable(text), @"\$0");

    [GeneratedRegex(@"[\\`*_\[\]<>|&~$#]")]
    private static partial Regex Markup();
}
