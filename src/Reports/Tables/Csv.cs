using System.Text;
using nietras.SeparatedValues;

namespace TopK.Reports.Tables;

public static class Csv
{
    /// <summary>UTF-8 with LF line ends on every platform, so that equal tables are equal bytes.</summary>
    public static void Write<TRow>(Stream stream, IReadOnlyList<Column<TRow>> columns, IEnumerable<TRow> rows)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);
        WriteLine(writer, columns, column => column.Name);
        foreach (var row in rows)
        {
            WriteLine(writer, columns, column => column.Text(row));
        }
    }

    /// <summary>Keeps a user's text from running as a formula when a spreadsheet opens the file.</summary>
    public static string Inert(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !decimal.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _) ? "'" + text : text;

    private static void WriteLine<TRow>(SepWriter writer, IReadOnlyList<Column<TRow>> columns, Func<Column<TRow>, string> value)
    {
        using var line = writer.NewRow();
        for (var i = 0; i < columns.Count; i++)
        {
            line[i].Set(value(columns[i]));
        }
    }
}
