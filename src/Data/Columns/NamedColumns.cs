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

    /// <summary>Two columns that draw on one set of values, the likeliest to be items first.</summary>
    public static IEnumerable<(int First, int Second)> LikeItems(Table table)
    {
        const int MostColumns = 60;
        var values = table.Header.Columns.Take(MostColumns).Select(column => table.Values(column).ToHashSet()).ToList();
        var areNumbers = values.ConvertAll(set => set.All(value => Cells.IsNumber(value)));
        bool MostlyDiffer(int first, int second) => table.Sample.Count(row => row[first].SequenceEqual(row[second])) <= table.Sample.Count / 20;
        return
            from first in Enumerable.Range(0, values.Count)
            from second in Enumerable.Range(first + 1, values.Count - first - 1)
            let shared = values[first].Count(values[second].Contains)
            where (shared > 0 || (first, second) == (0, 1)) && MostlyDiffer(first, second)
            orderby shared == 0, areNumbers[first] || areNumbers[second], shared descending
            select (first, second);
    }
}
