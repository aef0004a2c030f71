namespace TopK.Data.Readings;

/// <summary>Readings that the cells suggest, for columns with no usual names. They are only ever offered.</summary>
internal sealed class LayoutGuesses(Table table, ReadOptions options)
{
    private const int MostOffered = 6, MostTried = 60;

    private readonly Header header = table.Header;
    private readonly UsualLayouts usual = new(table.Header, options);

    /// <summary>Each has passed the check on the sample.</summary>
    /// <param name="doubted">A usual reading whose items are in doubt.</param>
    public List<Answer> ThatPass(Layout? doubted = null)
    {
        bool IsPlausible((int First, int Second) pair) => options.NamesItems || ItemColumns.Objection(table, pair.First, pair.Second) is null;
        var items = usual.Items().FindAll(IsPlausible) is [_, ..] named ? named : [.. ItemColumns.Likeliest(table).Take(1)];
        var layouts = items
            .SelectMany(pair => usual.WithGivenOutcome(pair) ?? usual.WithUsualOutcome(pair).Concat(WithAnyOutcome(pair.First, pair.Second)))
            .Where(layout => doubted is null || CouldDisplace(doubted, layout))
            .DistinctBy(layout => layout.Kind == OutcomeKind.Winner ? layout with { Kind = OutcomeKind.Share } : layout);
        var passing = layouts.Take(MostTried).Where(layout => Guess(layout).Passes(table)).Take(MostOffered).ToList();

        // No row can refute an order of winner and loser. So it comes first by its names, and otherwise yields to a column of winners.
        bool IsNamed(Layout layout) => layout.Kind == OutcomeKind.Order && UsualNames.IsLoser(header[layout.B]);
        var namesWinner = passing.Exists(layout => table.Values(layout.First).Any(value => !Cells.IsNumber(value)));
        passing.RemoveAll(layout => namesWinner && layout.Kind == OutcomeKind.Order && !IsNamed(layout));
        return [.. passing.OrderByDescending(IsNamed).SelectMany(AsAnswers)];
    }

    /// <summary>Any two columns of small numbers share values, so those need an outcome of their own as well.</summary>
    private bool CouldDisplace(Layout doubted, Layout guess)
    {
        var shared = table.Values(guess.A).Intersect(table.Values(guess.B)).ToList();
        var hasOwnOutcome = guess.Kind != OutcomeKind.Order && guess.First != doubted.A && guess.First != doubted.B;
        var hasOwnItems = !doubted.Used.Any(column => column == guess.A || column == guess.B);
        return hasOwnItems && ItemColumns.Objection(table, guess.A, guess.B) is null && shared.Exists(value => hasOwnOutcome || !Cells.IsNumber(value));
    }

    private IEnumerable<Answer> AsAnswers(Layout layout)
    {
        var labels = Guess(layout).Rehearse(table) is UnclearFileException { Answers: [{ Flags: [("labels", _)] } likeliest, ..] } ? likeliest : Answer.Of();
        var withHeader = layout.AsFlags(header).And(labels);
        if (header.Kind == HeaderKind.Certain || options.HasHeader is not null)
        {
            return [withHeader];
        }

        var withoutHeader = Answer.Of(("header", "no")).And(layout.AsFlags(Header.Numbered(header.Count))).And(labels);
        return header.Kind == HeaderKind.Absent ? [withoutHeader] : [withHeader, withoutHeader];
    }

    private IEnumerable<Layout> WithAnyOutcome(int a, int b)
    {
        List<int> others = [.. header.Columns.Where(column => column != a && column != b && CouldBeAnOutcome(column)).Take(MostTried)];
        var numeric = others.FindAll(column => table.Values(column).All(value => Cells.IsNumber(value)));
        var signed = numeric.FindAll(column => table.Values(column).Any(value => Cells.TryParse(value, out var number) && number < 0));
        var sided = SidedPair.In(header).Select(pair => (pair.First, pair.Second)).Where(pair => numeric.Contains(pair.First) && numeric.Contains(pair.Second));
        var adjacent = numeric.Where(column => numeric.Contains(column + 1)).Select(column => (column, column + 1));
        var pairs = sided.Union(adjacent).Where(pair => !ItemColumns.DetermineValues(table, (a, b), pair))
            .OrderBy(pair => table.Values(pair.Item1).Any(value => Cells.TryParse(value, out var number) && (number > 500 || !double.IsInteger(2 * number))))
            .ToList();
        return
        [
            .. others.Except(numeric).Select(column => new Layout(a, b, OutcomeKind.Winner, column)),
            .. usual.Paired((a, b), OutcomeKind.Scores, pairs),
            .. numeric.Select(column => new Layout(a, b, OutcomeKind.Share, column)),
            .. signed.Select(column => new Layout(a, b, OutcomeKind.Margin, column)),
            .. usual.Paired((a, b), OutcomeKind.Wins, pairs.Take(1)),
            .. options["a"] is null && SidedPair.Of(header, a, b) is null or { IsOrdered: true } ? InOrder(a, b, numeric) : [],
        ];
    }

    /// <summary>A lone number after the names of a file with no header is likely a count. One with a name would have had a usual one.</summary>
    private Layout[] InOrder(int a, int b, List<int> numeric)
    {
        var plain = UsualNames.IsLoser(header[a]) ? new Layout(b, a, OutcomeKind.Order) : new(a, b, OutcomeKind.Order);
        return numeric switch
        {
            [var count] when header.Kind == HeaderKind.Absent && count > b => [plain with { Counts = [count] }, plain],
            [var count] => [plain, plain with { Counts = [count] }],
            _ => [plain],
        };
    }

    private bool CouldBeAnOutcome(int column) =>
        table.Values(column).Any() && !ItemColumns.IsRowNumber(table, column) && !ItemColumns.IsTimeOfDay(table, column);

    private Reading Guess(Layout layout) => new(layout, options.With(layout.AsFlags(header)), Proposer.Guess);
}
