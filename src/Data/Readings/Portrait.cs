namespace TopK.Data.Readings;

/// <summary>Shows a table's columns within one screen, each with its kind and a few values.</summary>
internal static class Portrait
{
    private const int MostLines = 16, Width = 120, LongestValue = 24;

    public static string Of(Table table)
    {
        var header = table.Header;
        var names = header.Columns.Select(column => Words.ForShell(header.Reference(column))).ToList();
        if (header.Count <= MostLines)
        {
            var nameWidth = names.Max(name => name.Length);
            string Line(int column) => $"  {names[column].PadRight(nameWidth)}  {Describe(table.KindOf(column)),-7}  {Values(table, column, most: 4)}";
            return string.Join('\n', header.Columns.Select(column => Line(column).TrimEnd()));
        }

        // A wide table has several columns on a line, and text comes first since the items are there.
        var lines = new List<(string Text, int Columns)>();
        foreach (var kind in header.Columns.GroupBy(table.KindOf).OrderBy(kind => kind.Key))
        {
            lines.Add(($"  {Describe(kind.Key)}:", 0));
            foreach (var entry in kind.Select(column => Entry(names[column], Values(table, column, most: 1))))
            {
                if (lines[^1].Text.Length + entry.Length > Width)
                {
                    lines.Add(("   ", 0));
                }

                lines[^1] = (lines[^1].Text + entry, lines[^1].Columns + 1);
            }
        }

        var hidden = lines.Skip(MostLines).Sum(line => line.Columns);
        return string.Join('\n', lines.Take(MostLines).Select(line => line.Text)) + (hidden > 0 ? $"\n  and {Words.Count(hidden, "more column")}" : "");
    }

    private static string Entry(string name, string value) => value.Length == 0 ? $" {name}" : $" {name} ({value})";

    private static string Describe(ColumnKind kind) => kind == ColumnKind.Flags ? "yes/no" : kind.ToString().ToLowerInvariant();

    private static string Values(Table table, int column, int most)
    {
        var values = table.Values(column).Distinct().ToList();
        var shown = values.Take(most).Select(value => Words.Printable(value.Length > LongestValue ? $"{value[..(LongestValue - 1)]}…" : value));
        return string.Join(", ", shown) + (most > 1 && values.Count > most ? ", …" : "");
    }
}
