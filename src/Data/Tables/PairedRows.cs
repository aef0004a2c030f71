namespace TopK.Data.Tables;

/// <summary>Joins the two rows of each event into one: the earlier row, and after it the item and the result of the later.</summary>
internal sealed class PairedRows(EventRows rows, ReadOptions options) : IRowSource
{
    private readonly Table sides = rows.Table;
    private readonly int result = rows.Table.Header.Resolve(options.ResultOfASide!);

    // An event's first row waits here for its second.
    private readonly Dictionary<int, string[]> waiting = [];

    // A long table reads its source on a thread of its own, which may still be at work when another reader wants the rest of the rows.
    private readonly Lock turn = new();
    private bool isStopped;

    public long OtherLines => sides.OtherLines;

    public IEnumerable<string> Notes => rows.Notes.Append(NoteOnLoneRows).OfType<string>();

    private string? NoteOnLoneRows => waiting.Count == 0
        ? null
        : $"Left out {Words.Count(waiting.Count, "event")} with one row only, the first on line {rows.FirstLines[waiting.Keys.Min()]}.";

    public (Table Table, Layout Layout) Open()
    {
        var (header, item) = (sides.Header, rows.ItemColumn);
        var joined = new Header([.. header.Names, $"the other side's {header[item]}", $"the other side's {header[result]}"]);
        var table = new Table(sides.File, joined, this) { SuggestsDecimalComma = sides.SuggestsDecimalComma };
        sides.Require([result]);
        table.Start([]);
        var kind = options["outcome"] is null ? OutcomeKind.Scores : OutcomeKind.Share;
        return (table, new(item, header.Count, kind, result, header.Count + 1) { Events = rows.EventColumns, LowerWins = options.LowerWins });
    }

    public void Require(IEnumerable<int> needed) => sides.Require(needed);

    public bool TryRead(Row row)
    {
        lock (turn)
        {
            return !isStopped && TryJoin(row);
        }
    }

    /// <summary>Once this returns, the rest of the rows are the caller's to read.</summary>
    public void Stop()
    {
        lock (turn)
        {
            isStopped = true;
            waiting.Clear();
        }
    }

    /// <summary>The table of sides is its opener's to close.</summary>
    public void Dispose()
    {
    }

    private bool TryJoin(Row row)
    {
        while (rows.Read())
        {
            if (rows.Sizes[rows.Event] == 1)
            {
                waiting[rows.Event] = [.. sides.Header.Columns.Select(column => sides.Row[column].ToString())];
                continue;
            }

            var firstLine = rows.FirstLines[rows.Event];
            if (!waiting.Remove(rows.Event, out var first))
            {
                throw sides.Error(
                    $"This is a third row of the event on line {firstLine}, and --outcome reads only events of two. For larger ones, give --place or --score. "
                    + "If these are different events, give --event more columns. If rows were copied, give --repeated once.");
            }

            row.Start(firstLine);
            Array.ForEach(first, cell => row.Add(cell));
            row.Add(sides[rows.ItemColumn]);
            row.Add(sides.Row[result]);
            return true;
        }

        if (waiting.Count == rows.Sizes.Count)
        {
            throw sides.Error("No event has two rows. --event takes the columns that both rows of a game share.");
        }

        return false;
    }
}
