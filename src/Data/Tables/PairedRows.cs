namespace TopK.Data.Tables;

/// <summary>Joins the two rows of each event into one: the earlier row, and after it the item and the result of the later.</summary>
internal sealed class PairedRows(Table sides, int[] eventColumns, int item, int result, RepeatedRows? copies) : IRowSource
{
    public const string OnlyPairs = "Events of more than two are not read.";

    // An event's first row waits here for its second, and then leaves a null, by which a third is noticed.
    private readonly Dictionary<string, (long Line, string[]? Cells)> events = [];

    public long OtherLines => sides.OtherLines;

    public IEnumerable<string> Notes => sides.Notes.Append(copies?.Note).Append(NoteOnLoneRows).OfType<string>();

    private string? NoteOnLoneRows =>
        LoneRows() is [var first, ..] lone ? $"Left out {Words.Count(lone.Count, "event")} with one row only, the first on line {first}." : null;

    public static (Table Table, Layout Layout) Open(Table sides, ReadOptions options)
    {
        var (header, eventColumns) = (sides.Header, NamedColumns.Listed(sides.Header, options, "event"));
        var (item, result) = (header.Resolve(options["item"]!), header.Resolve(options["outcome"] ?? options["score"] ?? options["place"]!));
        var joined = new Header([.. header.Names, $"the other side's {header[item]}", $"the other side's {header[result]}"]);
        var rows = new PairedRows(sides, eventColumns, item, result, RepeatedRows.For(sides, options, free: []));
        var table = new Table(sides.File, joined, rows) { SuggestsDecimalComma = sides.SuggestsDecimalComma };
        sides.Require([.. eventColumns, item, result]);
        table.Start([]);
        var kind = options["outcome"] is null ? OutcomeKind.Scores : OutcomeKind.Share;
        return (table, new(item, header.Count, kind, result, header.Count + 1) { Events = eventColumns, LowerWins = options.LowerWins });
    }

    public void Require(IEnumerable<int> needed) => sides.Require(needed);

    public bool TryRead(Row row)
    {
        while (sides.Read())
        {
            if (copies?.IsRepeat() == true)
            {
                continue;
            }

            var key = EventOfRow();
            if (!events.TryGetValue(key, out var first))
            {
                events[key] = (sides.Row.Line, [.. sides.Header.Columns.Select(column => sides.Row[column].ToString())]);
                continue;
            }

            if (first.Cells is null)
            {
                throw sides.Error(
                    $"This is a third row of the event on line {first.Line}. {OnlyPairs} "
                    + "If these are different events, give --event more columns. If rows were copied, give --repeated once.");
            }

            events[key] = (first.Line, null);
            row.Start(first.Line);
            Array.ForEach(first.Cells, cell => row.Add(cell));
            row.Add(sides[item]);
            row.Add(sides.Row[result]);
            return true;
        }

        return LoneRows().Count < events.Count ? false : throw sides.Error("No event has two rows. --event takes the columns that both rows of a game share.");
    }

    /// <summary>The table of sides is its opener's to close.</summary>
    public void Dispose()
    {
    }

    private List<long> LoneRows() => [.. events.Values.Where(first => first.Cells is not null).Select(first => first.Line)];

    private string EventOfRow()
    {
        var cells = Array.ConvertAll(eventColumns, column => Spelling.Canonical(sides[column]).ToString());
        return Array.TrueForAll(cells, cell => Cells.IsBlank(cell)) ? throw sides.Error("The row names no event.") : string.Join('\0', cells);
    }
}
