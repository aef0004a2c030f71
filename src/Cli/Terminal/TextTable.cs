using Spectre.Console;

namespace TopK.Cli.Terminal;

/// <summary>A plain table that reads the same on a terminal and in a log: columns of numbers to the right, text to the left.</summary>
internal static class TextTable
{
    public static string Format(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<string[]> lines = [.. rows.Prepend(header).Select(row => row.Select(Words.Printable).ToArray())];
        var columns = Enumerable.Range(0, header.Count).Select(column => (
            Width: lines.Max(line => line[column].GetCellWidth()),
            IsNumeric: lines.Skip(1).All(line => line[column].All(character => !char.IsLetter(character) || character == 'E')))).ToList();
        return string.Join('\n', lines.Select(line => string.Join("  ", line.Zip(columns, (text, column) =>
        {
            var padding = new string(' ', column.Width - text.GetCellWidth());
            return column.IsNumeric ? padding + text : text + padding;
        })).TrimEnd()));
    }
}
