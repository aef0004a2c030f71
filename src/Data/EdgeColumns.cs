namespace TopK.Data;

/// <summary>Finds the two columns of an edge list.</summary>
internal static class EdgeColumns
{
    public static List<(int First, int Second)> Usual(Header header, ReadOptions options)
    {
        if (options["a"] is { } a)
        {
            return [(header.Resolve(a), header.Resolve(options["b"]!))];
        }

        List<(int, int)> common = [.. PairColumns.Names(header), .. PairColumns.Among(header, ("source", "target"), ("from", "to"), ("u", "v"), ("i", "j"))];
        List<(int, int)>[] ever =
        [
            common,
            PairColumns.Among(header, ("fromnodeid", "tonodeid"), ("src", "dst"), ("source", "destination"), ("origin", "destination"), ("row", "column")),
            PairColumns.RarerNames(header, areOrdered: false),
            PairColumns.RarerNames(header, areOrdered: true),
        ];
        return ever.FirstOrDefault(found => found.Count > 0, []);
    }

    public static (int First, int Second) Choose(Table table, ReadOptions options)
    {
        var header = table.Header;
        Answer Ends((int First, int Second) pair) => Answer.Of(("a", header.Reference(pair.First)), ("b", header.Reference(pair.Second)));
        var usual = header.Kind == HeaderKind.Absent && options["a"] is null ? [] : Usual(header, options);
        if (usual is [var (first, second)])
        {
            NamedColumns.RefuseRepeated(table, options, [first, second]);
            return (first, second);
        }

        if (usual.Count > 1)
        {
            throw table.Ask("More than one pair of columns could be the edges.", usual.Take(8).Select(Ends));
        }

        if (header.Count < 2)
        {
            throw table.Error("An edge list needs two columns, and this file has one.");
        }

        if (header.Kind == HeaderKind.Doubtful)
        {
            throw table.Ask($"Is {Words.List(header.Names)} a header, or the first edge?", Answer.Of(("header", "yes")), Answer.Of(("header", "no")));
        }

        var likeliest = ItemColumns.Likeliest(table).Take(3).ToList();
        var startsWithEnds = header.Count == 2 || (header.Kind == HeaderKind.Absent && IsLikeAnyOther(table, likeliest));
        return startsWithEnds ? (0, 1) : throw table.Ask(
            $"The columns are {Words.List(header.Names, 30)}, and --a and --b name the edges' ends. Are they these?", likeliest.Select(Ends));
    }

    /// <summary>Edge lists put weights and times after the ends. But a row's number, or a date, may come before them.</summary>
    private static bool IsLikeAnyOther(Table table, List<(int First, int Second)> likeliest)
    {
        var startsWithWords = table.Values(0).Any(value => !Cells.IsNumber(value));
        var hasWordsLater = table.Values(2).Any(value => !Cells.IsNumber(value) && value[0] != '{');
        var startsWithRowNumber = ItemColumns.IsRowNumber(table, 0, leastRows: 1) && table.Sample[0][0] is "0" or "1";
        return likeliest is [(0, 1), ..] or [] || (!startsWithWords && !hasWordsLater && !startsWithRowNumber);
    }
}
