namespace TopK.Data.Races;

/// <summary>Reads a row for each entrant as the sets of those who met.</summary>
internal static class SetReader
{
    public static EdgeList Read(Table table, ReadOptions options)
    {
        var rows = new EventRows(table, options);
        var log = new EntrantLog(rows, options, readsResults: false);
        log.CheckColumns();
        var eventNames = new List<string>();
        while (rows.Read())
        {
            log.AddRow();
            if (rows.Event == eventNames.Count)
            {
                eventNames.Add(rows.EventName);
            }
        }

        var book = new SetBook(table.File);
        foreach (var race in log.Races())
        {
            book.Add(race, eventNames[race.Number]);
        }

        return book.Finish(log.Names.All(), [.. book.Notes, table.NoteOnOtherLines, log.NoteOnIgnored, .. rows.Notes, .. log.Names.Notes()]);
    }
}
