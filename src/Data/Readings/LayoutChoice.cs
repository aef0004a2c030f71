namespace TopK.Data.Readings;

/// <summary>Settles on the one reading of a table's columns, or asks.</summary>
internal sealed class LayoutChoice(Table table, ReadOptions options)
{
    private const int MostRivals = 8;
    private const string Flags = "--winner with --loser; or --a and --b with --winner, --outcome, --margin, --score-a and --score-b, or --wins-a and --wins-b";

    private readonly Header header = table.Header;

    public Reading Choose()
    {
        var ignored = NamedColumns.Listed(header, options, "ignore");
        var usual = UsualLayouts.Of(header, options).FindAll(layout => !layout.Used.Intersect(ignored).Any());
        var layouts = WithPlausibleItems(usual.Count > 0 ? usual : throw NoneRecognised());
        if (layouts is [var only])
        {
            return Complete(only);
        }

        var readings = layouts.Take(MostRivals).Select(Complete).OrderByDescending(reading => reading.Passes(table)).ToList();
        var (best, rivals) = (readings[0], readings.Skip(1).Select(reading => reading.Layout.Bare()).ToList());

        // Beside a column of winners, one that is mostly unreadable is no rival. But unreadable winners may only have other labels.
        rivals.RemoveAll(rival => best.Layout.Kind == OutcomeKind.Winner && !HasMostOutcomes(rival));
        var canBeCompared = rivals.Prepend(best.Layout).All(each => (each.A, each.B) == (best.Layout.A, best.Layout.B) && IsOneGame(each));
        return rivals.Count == 0 || canBeCompared
            ? best with { Rivals = rivals }
            : throw table.Ask("The columns can be read in more than one way.", rivals.Prepend(best.Layout.Bare()).Select(each => each.AsFlags(header)));
    }

    private static bool IsOneGame(Layout layout) => layout.Kind is not (OutcomeKind.Order or OutcomeKind.Wins);

    /// <summary>Items may be named 0 and 1. But they hardly are where other columns make more sense.</summary>
    private List<Layout> WithPlausibleItems(List<Layout> layouts)
    {
        var plausible = options.NamesItems ? layouts : layouts.FindAll(layout => ItemColumns.Objection(table, layout.A, layout.B) is null);
        if (plausible.Count > 0 || new LayoutGuesses(table, options).ThatPass(doubted: layouts[0]) is not [_, ..] offers)
        {
            return plausible.Count > 0 ? plausible : layouts;
        }

        var (a, b) = (layouts[0].A, layouts[0].B);
        throw table.Ask(
            $"The columns {header.Describe(a)} and {header.Describe(b)} seem to hold {ItemColumns.Objection(table, a, b)}. Are the items in others?",
            offers.Append(layouts[0].AsFlags(header)));
    }

    private Reading Complete(Layout layout)
    {
        if (layout.Used.Distinct().Count() < layout.Used.Count() && (layout.Kind != OutcomeKind.Winner || layout.A == layout.B))
        {
            throw table.Error($"{layout.Describe(header)} gives one column two meanings.");
        }

        NamedColumns.RefuseRepeated(table, options, layout.Used);
        layout = layout with { Ties = NamedColumns.Listed(header, options, "ties"), Counts = NamedColumns.Listed(header, options, "count") };
        var reading = new Reading(layout, options, options.NamesOutcome ? Proposer.User : Proposer.Header);
        var free = reading.FreeColumns(header);
        return reading with { Layout = layout with { Ties = [.. layout.Ties, .. free.Where(column => IsTies(column, layout.Kind))], Ids = Ids(layout, free) } };
    }

    private bool HasMostOutcomes(Layout layout)
    {
        if (layout.Kind is not (OutcomeKind.Winner or OutcomeKind.Share))
        {
            return true;
        }

        var (sample, misread) = (table.Rehearsal(), 0);
        var cells = new WinnerCells(sample, layout, options);
        while (sample.Read())
        {
            misread += !sample.Row[layout.First].IsEmpty && cells.Read() is (null, null, _) ? 1 : 0;
        }

        return 2 * misread <= table.Sample.Count;
    }

    private UnclearFileException NoneRecognised()
    {
        var answers = new LayoutGuesses(table, options).ThatPass();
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
