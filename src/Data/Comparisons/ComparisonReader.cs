namespace TopK.Data.Comparisons;

/// <summary>Reads a table's rows in one layout, and accounts for each.</summary>
internal sealed class ComparisonReader
{
    // A fit squares its gradients, and those of much smaller counts would round to zero.
    private const double LeastLargestCount = 1e-100;

    private readonly Table table;
    private readonly Layout layout;
    private readonly ItemNames names;
    private readonly NumberCells numbers;
    private readonly WinnerCells winners;
    private readonly NameOrLabel readings;
    private readonly TieSigns tieSigns;
    private readonly CountDoubt[] countDoubts;
    private readonly Venues? venues;
    private readonly PairTally tally = new();
    private long used, selfComparisons, unplayed;
    private double ties;

    public ComparisonReader(Table table, Layout layout, ReadOptions options, bool keepsVenues = false)
    {
        (this.table, this.layout) = (table, layout);
        List<int> free = [.. table.Header.Columns.Except(layout.Used).Except(NamedColumns.Listed(table.Header, options, "ignore"))];
        table.Require(layout.Used);
        names = new(table);
        table.Anticipate = rows => names.Anticipate(rows, layout.A, layout.B);
        numbers = new(table, options["decimal"] switch { null => null, "point" => '.', _ => ',' });
        winners = new(table, layout, options);
        readings = new(table, layout, options.Is("winner-is", "name"));
        tieSigns = new(table, layout, options, free);
        countDoubts = CountDoubt.Among(table, free);
        venues = keepsVenues ? new(table, layout, options) : null;
    }

    public ComparisonFile Read()
    {
        while (table.Read())
        {
            var comparisons = layout.Kind == OutcomeKind.Wins ? ReadWins() : ReadGame();
            foreach (var doubt in countDoubts)
            {
                doubt.See(comparisons);
            }
        }

        return Conclude();
    }

    private ComparisonFile Conclude()
    {
        foreach (var (meeting, share, count, rows) in readings.Conclude())
        {
            AddGame(meeting, share, count, rows);
        }

        Array.ForEach(countDoubts, doubt => doubt.Conclude());
        var tieNotes = tieSigns.Conclude();
        if (used == 0)
        {
            throw table.Error(
                $"The file has no comparison between two different items ({Words.Count(unplayed, "row")} unplayed, "
                + $"{Words.Count(selfComparisons, "self-comparison")}).");
        }

        var (tournament, sorted) = tally.Finish(names.All(), hasVenues: venues is not null);
        if (Array.TrueForAll(tournament.Counts, count => count < LeastLargestCount))
        {
            throw table.Error("Every count is below 1e-100, which is too small to compute with. Multiply them all by one factor.");
        }

        var counts = new RowCounts(layout.Describe(table.Header), used, (long)Math.Min(Math.Round(ties), 1e18), selfComparisons, unplayed, table.OtherLines);
        var tieAsItem = sorted.FirstOrDefault(name => Cells.IsAny(name, ["draw", "tie"]));
        string?[] notes =
        [
            $"Columns used: {counts.Columns}",
            counts.Describe(),
            table.DescribeIgnored(layout.Used.Concat(tieSigns.Used).Append(venues?.Neutral ?? Header.Missing)),
            venues?.Note,
            .. table.Notes,
            .. tieNotes,
            .. names.Notes(),
            tieAsItem is null ? null : $"Warning: {Words.Quoted(tieAsItem)} is read as an item's name. A tie needs both names, and a column that marks it.",
        ];
        return new(tournament.Graph, tournament.Counts, tournament.Shares, sorted, counts, [.. notes.OfType<string>()]) { Venues = tournament.Venues };
    }

    /// <summary>Returns how many comparisons the row holds before any count.</summary>
    private double ReadGame()
    {
        var isBlank = HasNoOutcome();
        var isTie = (!isBlank || !table.Row[layout.A].IsEmpty) && (tieSigns.IsFlagged() || (isBlank && tieSigns.IsBlankATie()));
        if (isBlank && !isTie)
        {
            unplayed++;
        }
        else if (ReadMeeting() is { } meeting && Count() is var count && (isTie ? 0.5 : ReadShare(meeting, count)) is { } share)
        {
            AddGame(meeting, share, count);
        }

        return 1;
    }

    private double ReadWins()
    {
        var drawn = 0.0;
        foreach (var column in layout.Ties)
        {
            drawn += Cells.IsBlank(table.Row[column]) ? 0 : numbers.ReadCount(column);
        }

        var isBlank = HasNoOutcome();
        if (isBlank && drawn == 0)
        {
            unplayed++;
            return 0;
        }

        var (first, second) = isBlank ? (0, 0) : (numbers.ReadCount(layout.First), numbers.ReadCount(layout.Second));
        if (ReadMeeting() is { } meeting && Count() is var count)
        {
            ties += count > 0 ? drawn : 0;
            AddWins(meeting, count * (first + drawn / 2), count * (second + drawn / 2), rows: 1);
        }

        return first + second + drawn;
    }

    /// <summary>"NA" may also be a name, as Namibia's is.</summary>
    private bool HasNoOutcome() => layout.Kind switch
    {
        OutcomeKind.Order => table[layout.A].IsEmpty && table[layout.B].IsEmpty,
        OutcomeKind.Scores or OutcomeKind.Wins => Cells.IsBlank(table[layout.First]) && Cells.IsBlank(table[layout.Second]),
        OutcomeKind.Margin => Cells.IsBlank(table[layout.First]),
        _ => table[layout.First].IsEmpty || (Cells.IsBlank(table[layout.First]) && winners.Read() is (null, null, _)),
    };

    /// <summary>Null for an item that met itself.</summary>
    private Meeting? ReadMeeting()
    {
        var (a, b) = (names.Number(layout.A, layout.Ids.A), names.Number(layout.B, layout.Ids.B));
        selfComparisons += a == b ? 1 : 0;
        return a == b ? null : new(a, b, venues?.OfRow() ?? 0);
    }

    private double Count()
    {
        var count = 1.0;
        foreach (var column in layout.Counts)
        {
            count *= numbers.ReadCount(column);
        }

        return count;
    }

    /// <summary>The first item's share, or null if that must wait for the end of the file.</summary>
    private double? ReadShare(Meeting meeting, double count) => layout.Kind switch
    {
        OutcomeKind.Order => tieSigns.IsWinATie() ? 0.5 : 1,
        OutcomeKind.Margin => ScoreCell.ShareOfLead(numbers.Read(layout.First)),
        OutcomeKind.Scores => ScoreCell.ShareOfLead(numbers.Read(layout.First).CompareTo(numbers.Read(layout.Second))),
        _ => ReadWinner(meeting, count),
    };

    private double? ReadWinner(Meeting meeting, double count)
    {
        var verdicts = winners.Read();
        var likelier = verdicts.ByName ?? verdicts.ByLabel ?? throw winners.Unknown();
        return likelier != 0.5 && tieSigns.IsWinATie() ? 0.5 : readings.Decide(meeting, verdicts, count);
    }

    private void AddGame(Meeting meeting, double share, double count, long rows = 1)
    {
        ties += share == 0.5 && count > 0 ? rows : 0;
        AddWins(meeting, share * count, (1 - share) * count, rows);
    }

    private void AddWins(Meeting meeting, double winsOfA, double winsOfB, long rows)
    {
        if (winsOfA + winsOfB > 0)
        {
            tally.Add(meeting, winsOfA, winsOfB);
            used += rows;
        }
        else
        {
            unplayed += rows;
        }
    }
}
