namespace TopK.Data.Comparisons;

/// <summary>The first item's share of a comparison, as a cell gives it when read as a name and as a label. Null where it is no such thing.</summary>
internal readonly record struct Verdicts(double? ByName, double? ByLabel, bool PrefersName = false);

/// <summary>Reads a column that holds the winner's name, a side, a tie or a share.</summary>
internal sealed class WinnerCells(Table table, Layout layout, ReadOptions options)
{
    // A column of names or of shares has no end of values, and needs no memory of them.
    private const int MostRemembered = 10_000;

    private readonly SideLabels labels = new(table, layout, options);
    private readonly TextIndex seen = new();
    private readonly List<double?> sharesSeen = [];

    public Verdicts Read()
    {
        var text = table[layout.First];
        var byLabel = seen[text] is >= 0 and var known ? sharesSeen[known] : ReadLabel(text);
        var byName = ByName(text, isLabel: byLabel is not null);
        var areInConflict = byName is not null && byLabel is not null && byName != byLabel;
        return new(byName, byLabel, PrefersName: areInConflict && labels.IsOnlyCustomary(text));
    }

    public BadInputException Unknown()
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
        List<Answer> answers = [];
        if (layout.Kind != OutcomeKind.Share && numbers.TrueForAll(number => number is >= 0 and <= 1))
        {
            answers.Add(Answer.Of(("outcome", column)));
        }

        if (numbers.TrueForAll(double.IsFinite) && numbers.Exists(number => number < 0))
        {
            answers.Add(Answer.Of(("margin", column)));
        }

        answers.AddRange(Labellings(values).Select(order => Answer.Of(("labels", string.Join(',', order)))));
        return answers.Count == 0 ? table.Error(cause) : table.Ask($"{cause} {Explain(answers)}", answers);
    }

    private static string Explain(List<Answer> answers) => string.Join(' ', answers.Select(answer => answer.Flags[0].Flag).Distinct().Select(flag => flag switch
    {
        "outcome" => "Is it the first item's share?",
        "margin" => "Is it the first item's lead?",
        _ => "Are these labels for the first item's win, the second's, and any tie?",
    }));

    /// <summary>Every way to give two or three labels their meanings. A file whose winners are names has none.</summary>
    private IEnumerable<string[]> Labellings(List<string> values)
    {
        var items = table.Values(layout.A).Concat(table.Values(layout.B));
        var open = values.FindAll(value => labels.ShareOf(value) != 0.5 || Cells.IsNumber(value));
        var canBeTyped = open.TrueForAll(value => value.Length <= 60 && !value.Contains(',', StringComparison.Ordinal) && value == Words.Printable(value));
        if (open.Count is < 2 or > 3 || !canBeTyped || options["labels"] is not null || open.TrueForAll(items.Contains))
        {
            return [];
        }

        var ties = values.Except(open).ToList();
        return from first in open from second in open where first != second select (string[])[first, second, .. open.Except([first, second]), .. ties];
    }

    private static double? Side(bool isFirst, bool isSecond) => isFirst == isSecond ? null : isFirst ? 1 : 0;

    private double? ReadLabel(ReadOnlySpan<char> text)
    {
        var share = labels.ShareOf(text);
        if (seen.Count < MostRemembered)
        {
            seen.Add(text, sharesSeen.Count);
            sharesSeen.Add(share);
        }

        return share;
    }

    private double? ByName(ReadOnlySpan<char> text, bool isLabel)
    {
        ReadOnlySpan<char> a = table[layout.A], b = table[layout.B];
        var mayBeRespelled = !isLabel || char.IsAsciiDigit(text[0]);
        if (!mayBeRespelled && text.Length != a.Length && text.Length != b.Length)
        {
            return null;
        }

        var share = Side(text.SequenceEqual(a), text.SequenceEqual(b));
        if (share is null && mayBeRespelled)
        {
            text = Spelling.Canonical(text);
            a = Spelling.Canonical(a);
            b = Spelling.Canonical(b);
            share = Side(text.SequenceEqual(a), text.SequenceEqual(b));
        }

        share ??= Side(text.Equals(a, StringComparison.OrdinalIgnoreCase), text.Equals(b, StringComparison.OrdinalIgnoreCase));
        return share ?? (isLabel || layout.Ids.A < 0 ? null : Side(HasId(layout.Ids.A, text), HasId(layout.Ids.B, text)));
    }

    private bool HasId(int column, ReadOnlySpan<char> id) => Spelling.Canonical(table.Row[column]).SequenceEqual(id);
}
