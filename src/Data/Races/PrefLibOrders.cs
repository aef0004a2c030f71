using TopK.Data.Formats;

namespace TopK.Data.Races;

/// <summary>Reads each line of a PrefLib file as an event, and checks the lines against the header.</summary>
internal sealed class PrefLibOrders(Table table, PrefLibHeader header, ReadOptions options)
{
    private const long MostVoters = 1_000_000_000_000_000;

    private readonly bool? ranksUnlistedLast = options.Is("unlisted", "last");
    private readonly List<Entrant> entrants = [];
    private readonly long[] lastLineOfItem = new long[header.Count];
    private readonly EventTally incomplete = new();
    private int lines;
    private double voters;

    public ComparisonFile ReadRankings()
    {
        var book = new RankingBook(table.File);
        foreach (var race in Races())
        {
            race.SortByPlace();
            book.Add(race);
        }

        var (names, namesakes) = header.Names();
        var counts = new RowCounts(Columns: "", book.Kept.Count, book.Ties, SelfComparisons: 0, book.Kept.Unplayed, OtherLines: 0);
        return book.Finish(names, counts, [.. Notes(book.Notes), namesakes], options);
    }

    public EdgeList ReadSets()
    {
        var book = new SetBook(table.File);
        foreach (var race in Races())
        {
            book.Add(race, Decimals.Text(race.Number + 1));
        }

        var (names, namesakes) = header.Names();
        return book.Finish(names, [.. Notes(book.Notes), namesakes]);
    }

    private List<string?> Notes(IEnumerable<string> ofEvents)
    {
        var meaning = ranksUnlistedLast == true ? "share the last place" : "count as not compared";
        var unlisted = incomplete.Note(events => $"Alternatives that are not listed {meaning} in {events}");
        if (unlisted is not null && ranksUnlistedLast is null)
        {
            unlisted += " If they rank below the listed ones, as on a ballot, give --unlisted last.";
        }

        return
        [
            $"This PrefLib file has {Words.Count(header.Count, "alternative")}, {Words.Count(voters, "voter")} and {Words.Count(lines, "order")}. "
                + "Each order is an event, and counts once for each of its voters.",
            .. ofEvents,
            unlisted,
            .. table.Notes,
        ];
    }

    private IEnumerable<Race> Races()
    {
        while (table.Read())
        {
            var count = ReadCount();
            ReadOrder();
            if (entrants.Count < header.Count)
            {
                SettleUnlisted();
            }

            voters += count;
            yield return new(lines++, table.Row.Line, entrants, count);
        }

        RefuseUnlessAnnounced(header.Orders, lines, "order");
        RefuseUnlessAnnounced(header.Voters, voters, "voter");
        if (lines == 0)
        {
            throw new Place(table.File, null).Error("This PrefLib file has a header and no orders.");
        }
    }

    private long ReadCount()
    {
        var text = table[PrefLibLines.CountColumn];
        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count <= MostVoters
            ? count
            : throw table.Error($"The number of voters must be a whole number from 0 to 1e15, not {Words.Quoted(text)}.");
    }

    private void ReadOrder()
    {
        entrants.Clear();
        var order = table[PrefLibLines.OrderColumn];
        if (order.IsEmpty)
        {
            return;
        }

        var (place, isInTie) = (0, false);
        foreach (var range in order.Split(','))
        {
            var id = order[range].Trim();
            if (!isInTie)
            {
                place++;
                isInTie = id.StartsWith('{');
                id = isInTie ? id[1..] : id;
            }

            if (isInTie && id.EndsWith('}'))
            {
                isInTie = false;
                id = id[..^1];
            }

            AddEntrant(id.Trim(), place);
        }

        if (isInTie)
        {
            throw table.Error("A tie is opened with { and not closed. The file may be cut short.");
        }
    }

    private void AddEntrant(ReadOnlySpan<char> text, int place)
    {
        if (!long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var id) || header.ItemOf(id) is not { } item)
        {
            throw table.Error($"{Words.Quoted(text)} is not the number of an alternative that the header names.");
        }

        if (lastLineOfItem[item] == table.Row.Line)
        {
            throw table.Error($"The alternative {id} is in this order twice.");
        }

        lastLineOfItem[item] = table.Row.Line;
        entrants.Add(new(item, place, table.Row.Line));
    }

    private void SettleUnlisted()
    {
        if (header.IsComplete)
        {
            throw table.Error(
                $"This order lists {entrants.Count} of the {header.Count} alternatives, and its DATA TYPE needs all. The file may be cut short.");
        }

        incomplete.Add(table.Row.Line);
        if (ranksUnlistedLast != true)
        {
            return;
        }

        if (header.Count > RankedEvents.MostEntrants)
        {
            throw table.Error(
                $"With --unlisted last, each event has {Words.Number(header.Count)} entrants, and the limit is {Words.Number(RankedEvents.MostEntrants)}.");
        }

        for (var item = 0; item < header.Count; item++)
        {
            if (lastLineOfItem[item] != table.Row.Line)
            {
                entrants.Add(new(item, double.MaxValue, table.Row.Line));
            }
        }
    }

    private void RefuseUnlessAnnounced(double? announced, double found, string noun)
    {
        if (announced is { } expected && expected != found)
        {
            throw new Place(table.File, null).Error(
                $"The header announces {Words.Count(expected, noun)}, and the file has {Words.Number(found)}. "
                + "It may be cut short. If lines were changed on purpose, correct the header.");
        }
    }
}
