namespace TopK.Data.Evidence;

/// <summary>What to ask about an outcome that is neither a name nor a label, from the other values of its column.</summary>
internal sealed class UnknownOutcome(Table table, Layout layout, ReadOptions options, SideLabels labels)
{
    public BadInputException Question()
    {
        var (text, column) = (table[layout.First].ToString(), table.Header.Reference(layout.First));
        var cause = $"The outcome {Words.Quoted(text)} is neither of the row's names, nor a side, a tie or a score such as 2-1"
            + (layout.Kind == OutcomeKind.Share ? ", nor a share from 0 to 1." : ".");
        if (!labels.KnowsFirstItem && (ScoreCell.Share(text) is not null || Cells.IsAny(text, ["w", "l"])))
        {
            Answer[] orders = [layout.AsFlags(table.Header), (layout with { A = layout.B, B = layout.A }).AsFlags(table.Header)];
            return table.Ask($"Whose result is {Words.Quoted(text)}? It is read as that of --a.", orders);
        }

        if (DateTime.TryParse(text, CultureInfo.InvariantCulture, out _) && !Cells.IsNumber(text))
        {
            return table.Error($"{cause} A spreadsheet may have turned a score into a date.");
        }

        List<string> values = [.. table.Values(layout.First).Append(text).Select(Spelling.CanonicalText).Distinct()];
        var numbers = values.Select(value => Cells.TryParse(value, out var number) ? number : double.NaN).ToList();
        var ofWinners = table.Header.Columns.Where(other => !options.NamesOutcome && other != layout.First && UsualNames.IsWinner(table.Header[other]));
        var others = ofWinners.Where(HasMostlyNames).Select(other => new Layout(layout.A, layout.B, OutcomeKind.Winner, other));
        List<Answer> answers = [.. others.Select(other => other.AsFlags(table.Header))];
        if (layout.Kind != OutcomeKind.Share && numbers.TrueForAll(number => number is >= 0 and <= 1))
        {
            answers.Add(Answer.Of(("outcome", column)));
        }

        if (numbers.TrueForAll(double.IsFinite) && numbers.Exists(number => number < 0))
        {
            answers.Add(Answer.Of(("margin", column)));
        }

        answers.AddRange(Labellings(values).Concat(Scales(numbers)).Select(order => Answer.Of(("labels", string.Join(',', order)))));
        var isAmongKnown = HasMostlyNames(layout.First) || (HasBothWins(values) && 4 * table.Values(layout.First).Count(IsUnknown) <= table.Sample.Count);
        var mayBeLeftOut = isAmongKnown || (answers.Count == 0 && table.Row.Line > table.Sample[0].Line);
        answers.InsertRange(Cells.IsNumber(text) ? answers.Count : 0, mayBeLeftOut ? Condition.Excluding(table.Header, layout.First, text) : []);
        var isPromising = !numbers.TrueForAll(double.IsFinite) && (isAmongKnown || (SidesAmong(values) is not null && !numbers.Exists(double.IsFinite)));
        return answers.Count == 0
            ? table.Error(cause)
            : new UnclearFileException(table.Error($"{cause} {Explain(answers)}").Message, answers) { Refutes = !isPromising };
    }

    private static string Explain(List<Answer> answers) => string.Join(' ', answers.Select(answer => answer.Flags[0].Flag).Distinct().Select(flag => flag switch
    {
        "a" => "Does another column name the winner?",
        "outcome" => "Is it the first item's share?",
        "margin" => "Is it the first item's lead?",
        Condition.Flag => "Are such rows to be left out?",
        _ => "Are these labels for the first item's win, the second's, and any tie?",
    }));

    /// <summary>The first of two labels such as model_a and model_b.</summary>
    private static string? SidesAmong(List<string> values) => values.Count <= 5 && SidedPair.In(new(values)) is [var pair] ? values[pair.First] : null;

    private bool HasMostlyNames(int column) =>
        2 * table.Sample.Count(row => row[column].SequenceEqual(row[layout.A]) || row[column].SequenceEqual(row[layout.B])) > table.Sample.Count;

    private bool IsUnknown(string value) => labels.ShareOf(value) is null;

    private bool HasBothWins(List<string> values) => values.Exists(value => labels.ShareOf(value) == 1) && values.Exists(value => labels.ShareOf(value) == 0);

    /// <summary>A scale from 0 is likelier the first item's share, and another its place. Beside a scale from 1 to 2, a 0 is a tie.</summary>
    private IEnumerable<string[]> Scales(List<double> numbers)
    {
        if (numbers.Count < 3 || (numbers.Count == 3 && numbers.TrueForAll(double.IsInteger)) || !numbers.TrueForAll(number => number is >= 0 and <= 1000)
            || options["labels"] is not null)
        {
            return [];
        }

        string[] ties = numbers.Contains(0) && numbers.TrueForAll(number => number is 0 or (>= 1 and <= 2)) ? ["0"] : [];
        var (low, high) = (Math.Floor(numbers.Where(number => ties.Length == 0 || number > 0).Min()), Math.Ceiling(numbers.Max()));
        string[] Scale(double first, double second) => [FormattableString.Invariant($"{first}..{second}"), .. ties];
        return low == 0 ? [Scale(high, low), Scale(low, high)] : [Scale(low, high), Scale(high, low)];
    }

    /// <summary>Every way to give two or three labels their meanings. A file whose winners are names has none.</summary>
    private IEnumerable<string[]> Labellings(List<string> values)
    {
        var items = table.Values(layout.A).Concat(table.Values(layout.B));
        var open = values.FindAll(value => labels.ShareOf(value) != 0.5 || Cells.IsNumber(value));
        var canBeTyped = open.TrueForAll(value => value.Length <= 60 && !value.Contains(',', StringComparison.Ordinal) && value == Words.Printable(value));
        var hasFractions = open.Exists(value => Cells.TryParse(value, out var number) && !double.IsInteger(number));
        if (open.Count is < 2 or > 3 || hasFractions || !canBeTyped || options["labels"] is not null || open.TrueForAll(items.Contains))
        {
            return [];
        }

        var ties = values.Except(open).ToList();
        return
            from first in open
            from second in open
            where first != second
            orderby first == SidesAmong(open) descending, labels.ShareOf(first) == 1 && labels.ShareOf(second) == 0 descending
            select (string[])[first, second, .. open.Except([first, second]), .. ties];
    }
}
