namespace TopK.Data.Races;

/// <summary>Reads a row for each entrant in one pass: as pairs, unless some event has a third row, which may be the file's last.</summary>
internal static class PairsOrRaces
{
    public static ComparisonFile Read(Table table, ReadOptions options, bool keepsVenues)
    {
        var rows = new EventRows(table, options);
        using var pairs = new PairedRows(rows, options);
        if (options["outcome"] is not null)
        {
            return ReadPairs(pairs, options, keepsVenues);
        }

        var races = new RaceReader(rows, options);
        try
        {
            return ReadPairs(pairs, options, keepsVenues);
        }
        catch (BadInputException)
        {
            // A third row ends the reading of pairs. So may an earlier row, by a rule that does not hold for races.
            pairs.Stop();
            if (!ReachesThirdRow(rows))
            {
                throw;
            }
        }

        return races.Read(keepsVenues);
    }

    private static ComparisonFile ReadPairs(PairedRows pairs, ReadOptions options, bool keepsVenues)
    {
        var (joined, layout) = pairs.Open();
        using (joined)
        {
            return new ComparisonReader(joined, new LayoutChoice(joined, options).Complete(layout), keepsVenues).Read();
        }
    }

    private static bool ReachesThirdRow(EventRows rows)
    {
        try
        {
            while (!rows.HasRaces && rows.Read())
            {
            }
        }
        catch (BadInputException)
        {
            // The mistake that stopped the pairs is this one or an earlier one, and is the one to report.
        }

        return rows.HasRaces;
    }
}
