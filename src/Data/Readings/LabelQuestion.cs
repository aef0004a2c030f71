namespace TopK.Data.Readings;

/// <summary>Asks about a cell that is no outcome. It lists the column's values, and gives none of them a meaning.</summary>
internal static class LabelQuestion
{
    public static BadInputException Ask(Table table, Layout layout, ReadOptions options, bool knowsFirstItem)
    {
        var (text, header) = (table[layout.First].ToString(), table.Header);
        if (!knowsFirstItem && (ScoreCell.Share(text) is not null || Cells.IsAny(text, ["w", "l"])))
        {
            var sides = $"{header.Describe(layout.A)} or {header.Describe(layout.B)}";
            return table.Ask($"Whose result is {Words.Quoted(text)}: that of {sides}?", Answer.Of().AndBlanks("that side, and the other", "a", "b"));
        }

        var cause = $"The outcome {Words.Quoted(text)} is neither of the row's names, nor a side, a tie or a score such as 2-1"
            + (layout.Kind == OutcomeKind.Share ? ", nor a share from 0 to 1." : ".");
        if (DateTime.TryParse(text, CultureInfo.InvariantCulture, out _) && !Cells.IsNumber(text))
        {
            return table.Error($"{cause} A spreadsheet may have turned a score into a date.");
        }

        if (new RowProofs(table, options).ProvedReading(options) is { } proved && proved.First != layout.First)
        {
            return new ColumnQuestion(table, options).AskForOutcome(table.Error(cause).Message);
        }

        List<string> values = [.. table.Values(layout.First).Append(text).Distinct()];
        List<Answer> answers = [Blanks("labels", "___,___,___", $"a win of {header.Describe(layout.A)}, one of {header.Describe(layout.B)}, and any ties")];
        if (values.TrueForAll(value => Cells.IsNumber(value)))
        {
            answers.Add(Blanks("labels", "___..___", "a scale between those two wins, and after a comma any ties"));
            answers.Add(Answer.Of().AndBlanks($"the share of {header.Describe(layout.A)}, from 0 to 1", "outcome"));
            answers.Add(Answer.Of().AndBlanks("its lead, and whether higher or lower wins", "margin", "better"));
        }

        return table.Ask($"{cause} {header.Describe(layout.First)} has {Words.List(values)}.", [.. answers, LeavingOut(header, layout.First)]);
    }

    public static Answer LeavingOut(Header header, int column) =>
        Condition.Excluding(header, column, Answer.Blank)[0].AndBlanks("values whose rows do not count");

    private static Answer Blanks(string flag, string value, string meaning) => Answer.Of((flag, value)).AndBlanks(meaning);
}
