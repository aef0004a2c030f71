using TopK.Data.Tables;

namespace TopK.Data.Comparisons;

/// <summary>The first item's share of a comparison, as a cell gives it when read as a name and as a label. Null where it is no such thing.</summary>
internal readonly record struct Verdicts(double? ByName, double? ByLabel);

/// <summary>Reads a column that holds the winner's name, a side, a tie or a share.</summary>
internal sealed class WinnerCells
{
    private readonly Table table;
    private readonly Layout layout;
    private readonly Dictionary<string, double> labels = [];
    private readonly Dictionary<string, double?> seen = [];

    public WinnerCells(Table table, Layout layout)
    {
        (this.table, this.layout) = (table, layout);
        string first = Table.Simplify(table.Header[layout.A]), second = Table.Simplify(table.Header[layout.B]);

        // A side's usual word counts only if the header has it, so "b" means nothing beside left and right, and "a" beside home and away is away.
        Label(1, first);
        Label(0, second);
        Label(0.5, "tie", "tied", "draw", "drawn", "tiebothbad", "bothbad");
        foreach (var (side, other) in PairColumns.Sides.Concat(PairColumns.Sides.Select(sides => (sides.Second, sides.First))))
        {
            if (Has(first, side) && Has(second, other) && !char.IsDigit(side[0]))
            {
                Label(1, side);
                Label(0, other);
            }
        }

        if (labels.TryGetValue("home", out var home))
        {
            Label(home, "h");
            Label(1 - home, "a");
            Label(0.5, "d");
        }

        if (layout.Kind == OutcomeKind.Share)
        {
            Label(1, "win", "won");
            Label(0, "loss", "lost");
        }
    }

    public Verdicts Read()
    {
        var text = table[layout.First];
        var byName = Named(text, StringComparison.Ordinal) ?? Named(text, StringComparison.OrdinalIgnoreCase);
        if (!seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var byLabel))
        {
            byLabel = Labelled(text);

            // A column of names or of shares has no end of values, and needs no memory of them.
            if (seen.Count < 10_000)
            {
                seen[text.ToString()] = byLabel;
            }
        }

        return new(byName, byLabel);
    }

    public BadInputException Unknown()
    {
        var accepted = string.Join(", ", labels.Where(label => label.Value != 0.5).Select(label => label.Key));
        var isNumber = NumberCells.TryParse(table[layout.First], out _);
        return table.Error($"The outcome {Words.Quoted(table[layout.First])} is neither of the row's names, nor a side ({accepted}), nor a tie"
            + (
                layout.Kind == OutcomeKind.Share
                    ? ", nor a share from 0 to 1."
                    : isNumber ? $". If it is the first item's share from 0 to 1, give --outcome {table.Header[layout.First]}." : "."));
    }

    private static bool Has(string header, string side) => header.StartsWith(side, StringComparison.Ordinal) || header.EndsWith(side, StringComparison.Ordinal);

    private void Label(double share, params string[] words)
    {
        foreach (var word in words.Where(word => word.Length > 0))
        {
            labels[word] = share;
        }
    }

    private double? Named(ReadOnlySpan<char> text, StringComparison comparison) =>
        (text.Equals(table[layout.A], comparison), text.Equals(table[layout.B], comparison)) switch
        {
            (true, false) => 1,
            (false, true) => 0,
            _ => null,
        };

    private double? Labelled(ReadOnlySpan<char> text) => text switch
    {
        "1-0" => 1,
        "0-1" => 0,
        "1/2-1/2" or "½-½" => 0.5,
        _ when NumberCells.TryParse(text, out var share) => layout.Kind == OutcomeKind.Share && share is >= 0 and <= 1 ? share : null,
        _ => labels.TryGetValue(Table.Simplify(text), out var share) ? share : null,
    };
}
