namespace TopK.Data.Readings;

/// <summary>Settles on the one reading of a table's columns, or asks.</summary>
internal sealed class LayoutChoice(Table table, ReadOptions options)
{
    private const string Flags = "--winner with --loser; or --a and --b with --winner, --outcome, --margin, --score-a and --score-b, or --wins-a and --wins-b";

    private readonly Header header = table.Header;

    public Layout Choose()
    {
        var ignored = NamedColumns.Listed(header, options, "ignore");
        var layout = UsualLayouts.Of(header, options).FindAll(layout => !layout.Used.Intersect(ignored).Any()) switch
        {
            [] => throw NoneRecognised(),
            [var only] => only,
            var several => throw table.Ask("The columns can be read in more than one way.", several.Take(8).Select(each => each.AsFlags(header))),
        };
        if (layout.Used.Distinct().Count() < layout.Used.Count() && (layout.Kind != OutcomeKind.Winner || layout.A == layout.B))
        {
            throw table.Error($"{layout.Describe(header)} gives one column two meanings.");
        }

        NamedColumns.RefuseRepeated(table, options, layout.Used);
        layout = layout with { Ties = NamedColumns.Listed(header, options, "ties"), Counts = NamedColumns.Listed(header, options, "count") };
        List<int> free = [.. header.Columns.Except(layout.Used).Except(ignored)];
        return layout with { Ties = [.. layout.Ties, .. free.Where(column => IsTies(column, layout.Kind))], Ids = Ids(layout, free) };
    }

    private UnclearFileException NoneRecognised()
    {
        var answers = new LayoutGuesses(table, options).ThatWork();
        var cause = header.Kind == HeaderKind.Absent
            ? "The file has no header, so its columns must be named by their numbers."
            : $"No header was recognised; the file starts with {Words.List(header.Names, 30)}.";
        var question = answers.Count == 0 ? $"Name the columns with {Flags}." : $"Do the rows read as {(answers.Count == 1 ? "follows" : "one of these")}?";
        return new(table.Error($"{cause} {question}").Message, answers) { LacksOutcomes = !options.NamesOutcome };
    }

    /// <summary>A column named "draw" may also hold odds, or a horse's stall.</summary>
    private bool IsTies(int column, OutcomeKind kind)
    {
        var name = header.Simple(column);
        if (!UsualNames.IsTies(name))
        {
            return false;
        }

        var areOtherNumbers = table.Values(column).Any(value => Cells.TryParse(value, out var number) && number is not (0 or 1));
        return kind == OutcomeKind.Wins || (!UsualNames.IsPlural(name) && !areOtherNumbers);
    }

    private (int A, int B) Ids(Layout layout, List<int> free)
    {
        var names = SidedPair.Of(header, layout.A, layout.B);
        var stem = names?.Stem.Replace("name", "", StringComparison.Ordinal);
        var ids = SidedPair.In(header)
            .Where(pair => names is not null && (pair.Stem == "id" || pair.Stem == stem + "id") && free.Contains(pair.First) && free.Contains(pair.Second))
            .Select(pair => pair.AlignedWith(names!))
            .FirstOrDefault(pair => pair is not null && IdentifiesItems(pair, layout));
        return ids is null ? layout.Ids : (ids.First, ids.Second);
    }

    /// <summary>The ids of answers or of games are new in nearly every row, while items come again.</summary>
    private bool IdentifiesItems(SidedPair ids, Layout layout)
    {
        int Different(int first, int second) => table.Values(first).Concat(table.Values(second)).DistinctBy(Spelling.CanonicalText).Count();
        var (idCount, nameCount) = (Different(ids.First, ids.Second), Different(layout.A, layout.B));
        return idCount < 2 * nameCount && nameCount < 2 * idCount;
    }
}
