namespace TopK.Data.Columns;

/// <summary>Checks the columns that flags name, and those that were chosen by their names.</summary>
internal static class NamedColumns
{
    public static void RefuseMissing(Table table, ReadOptions options)
    {
        var header = table.Header;
        var listed = options.ColumnLists.SelectMany(flag => header.Split(flag.Names), (flag, name) => (flag.Flag, Name: name));
        var filtered = options.Conditions.Select(condition => (Flag: Condition.Flag, Name: condition.Column));
        foreach (var (flag, name) in options.SingleColumns.Concat(listed).Concat(filtered).Where(given => header.Resolve(given.Name) == Header.Missing))
        {
            var cause = $"There is no column {Words.Quoted(name)}, which --{flag} names.";
            throw table.Error(header.Kind == HeaderKind.Absent || header.Count == 0
                ? $"{cause} The file has no header, so its columns are named 1 to {header.Count}."
                : $"{cause} Did you mean {Words.Quoted(Words.Nearest(name, header.Names))}? The columns are {Words.List(header.Names, 30)}.");
        }

        if (header.Kind == HeaderKind.Doubtful && options.SingleColumns.Any())
        {
            throw table.Ask($"Is {Words.List(header.Names)} the header?", Answer.Of(("header", "yes")), Answer.Of(("header", "no")));
        }
    }

    public static void RefuseRepeated(Table table, ReadOptions options, IEnumerable<int> used)
    {
        var header = table.Header;
        var byFlags = options.SingleColumns.Where(flag => Cells.IsNumber(flag.Name) || header.Names.Count(name => name == flag.Name) == 1);
        foreach (var column in used.Except(byFlags.Select(flag => header.Resolve(flag.Name))))
        {
            var isSpelledAsUsual = header[column] == header.Simple(column);
            var twins = header.Columns.Count(other => isSpelledAsUsual ? header[other] == header[column] : header.Simple(other) == header.Simple(column));
            if (twins > 1)
            {
                throw table.Error($"The header has {twins} columns named {Words.Quoted(header[column])}. Rename all but one, or give columns by number.");
            }
        }
    }

    /// <summary>The columns of a flag that takes a list.</summary>
    public static int[] Listed(Header header, ReadOptions options, string flag) =>
        options[flag] is { } list ? [.. header.Split(list).Select(header.Resolve).Distinct()] : [];
}
