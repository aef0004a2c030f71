using TopK.Data.Comparisons;

namespace TopK.Data.Readings;

/// <summary>Readings that the cells suggest, for columns with no usual names. They are only ever offered.</summary>
internal sealed class LayoutGuesses(Table table, ReadOptions options)
{
    private const int MostOffered = 6, MostTried = 60;

    private readonly Header header = table.Header;
    private readonly UsualLayouts usual = new(table.Header, options);

    /// <summary>Each has been tried on the sample.</summary>
    public List<Answer> ThatWork()
    {
        var items = usual.Items() is [_, ..] named ? named : NamedColumns.LikeItems(table).Take(1);
        var layouts = items.SelectMany(pair => usual.WithGivenOutcome(pair) ?? WithAnyOutcome(pair.First, pair.Second));
        var working = layouts.Take(MostTried).Where(Works).Take(MostOffered).ToList();

        // Any two columns can be read as winner and loser, but hardly beside one that names the winner.
        var namesWinner = working.Exists(layout => layout.Kind == OutcomeKind.Winner);
        return [.. working.Where(layout => !namesWinner || layout.Kind != OutcomeKind.Order).SelectMany(AsAnswers)];
    }

    private IEnumerable<Answer> AsAnswers(Layout layout)
    {
        if (header.Kind == HeaderKind.Certain || options.HasHeader is not null)
        {
            return [layout.AsFlags(header)];
        }

        var withoutHeader = Answer.Of(("header", "no")).And(layout.AsFlags(Header.Numbered(header.Count)));
        return header.Kind == HeaderKind.Absent ? [withoutHeader] : [layout.AsFlags(header), withoutHeader];
    }

    private IEnumerable<Layout> WithAnyOutcome(int a, int b)
    {
        List<int> others = [.. header.Columns.Where(column => column != a && column != b && table.Values(column).Any()).Take(MostTried)];
        var numeric = others.FindAll(column => table.Values(column).All(value => Cells.IsNumber(value)));
        var adjacent = numeric.FindAll(column => numeric.Contains(column + 1));
        var signed = numeric.FindAll(column => table.Values(column).Any(value => Cells.TryParse(value, out var number) && number < 0));
        var inOrder = options["a"] is null && SidedPair.Of(header, a, b) is null ? new Layout(a, b, OutcomeKind.Order) : null;
        return new[]
        {
            others.Except(numeric).Select(column => new Layout(a, b, OutcomeKind.Winner, column)),
            adjacent.Select(column => new Layout(a, b, OutcomeKind.Scores, column, column + 1)),
            numeric.Select(column => new Layout(a, b, OutcomeKind.Share, column)),
            signed.Select(column => new Layout(a, b, OutcomeKind.Margin, column)),
            adjacent.Take(1).Select(column => new Layout(a, b, OutcomeKind.Wins, column, column + 1)),
            inOrder is not null && numeric is [var count] ? [inOrder with { Counts = [count] }] : [],
            inOrder is not null ? [inOrder] : [],
        }.SelectMany(layouts => layouts);
    }

    private bool Works(Layout layout)
    {
        try
        {
            new ComparisonReader(table.Rehearsal(), layout, options.With(layout.AsFlags(header))).Read();
            return true;
        }
        catch (BadInputException error)
        {
            // One that leads to a further question is a step on the way, unless that is about its own outcomes.
            return error is UnclearFileException { Answers: var answers } && !answers.Any(answer => answer.Flags[0].Flag is "labels" or "margin" or "outcome");
        }
    }
}
