using TopK.Algorithms.Graphs;

namespace TopK.Data.Races;

/// <summary>Turns events into rankings. Those who share the last place are the unranked rest, and any other tie is all its orders in equal shares.</summary>
internal sealed class RankingBook(string file)
{
    /// <summary>Those of six entrants who share a place.</summary>
    public const int MostOrders = 720;

    private readonly EventTally level = new(), withRest = new(), withTies = new(), drawnPairs = new();
    private readonly List<int> places = [];
    private readonly List<double> counts = [];

    // Of the event at hand: its items, and the stretches of them that are tied.
    private readonly int[] order = new int[RankedEvents.MostEntrants];
    private readonly List<(int Start, int Length)> ties = [];

    public KeptEvents Kept { get; } = new(file);

    /// <summary>The events whose count was shared among several orders.</summary>
    public long Ties => withTies.Count + drawnPairs.Count;

    public IEnumerable<string> Notes => Kept.Notes.Concat(new[]
    {
        level.Note(events => $"Left out {events} in which all entrants share one place"),
        withRest.Note(events => $"Those who share the last place are the unranked rest in {events}"),
        withTies.Note(events => $"A tie above the last place counts as all its orders, in equal shares, in {events}"),
        drawnPairs.Note(events => $"A tie of the only two entrants is half a win each in {events}"),
    }.OfType<string>());

    /// <param name="race">Sorted by place.</param>
    public void Add(Race race)
    {
        if (!Kept.Admits(race))
        {
            return;
        }

        var areAllLevel = race.SharingPlace(0) == race.Size;
        if (areAllLevel && race.Size > 2)
        {
            level.Add(race.Line);
            return;
        }

        ties.Clear();
        if (areAllLevel)
        {
            drawnPairs.Add(race.Line);
            ties.Add((0, 2));
            AddOrders(race, ranked: 1);
            return;
        }

        var ranked = FindTiesAboveLastPlace(race);
        if (ranked < race.Size - 1)
        {
            withRest.Add(race.Line);
        }

        if (ties.Count > 0)
        {
            withTies.Add(race.Line);
        }

        AddOrders(race, ranked);
    }

    /// <summary>If every event has two entrants, they are added up by pair, as in any file of pairs.</summary>
    public ComparisonFile Finish(IReadOnlyList<string> allNames, RowCounts rows, IEnumerable<string?> notes, ReadOptions options)
    {
        if (Kept.Count == 0)
        {
            throw new Place(file, null).Error("No event puts one entrant above another: each has one entrant, one place for all, or the count 0.");
        }

        var (start, items, names) = Kept.Finish(allNames, sortsNames: true);
        var unpaired = new ComparisonFile(new Graph(names.Length, []), [], [], names, rows, [.. notes.OfType<string>()]) { Flags = options.Given };
        if (Kept.Largest > 2)
        {
            return unpaired with { Events = new(start, items, [.. places], [.. counts]) };
        }

        var tally = new PairTally();
        foreach (var (ranking, count) in counts.Index())
        {
            tally.Add(new(items[start[ranking]], items[start[ranking] + 1], Venue: 0), count, 0);
        }

        var (pairs, _) = tally.Finish(names, hasVenues: false);
        return unpaired with { Graph = pairs.Graph, Counts = pairs.Counts, Shares = pairs.Shares };
    }

    /// <summary>Steps to the next order, as in a dictionary. After the last it returns false, and is back at the first.</summary>
    private static bool TryAdvance(Span<int> tied)
    {
        var pivot = tied.Length - 2;
        while (pivot >= 0 && tied[pivot] > tied[pivot + 1])
        {
            pivot--;
        }

        var tail = tied[(pivot + 1)..];
        tail.Reverse();
        if (pivot < 0)
        {
            return false;
        }

        var nextLarger = tail.IndexOfAnyExceptInRange(0, tied[pivot]);
        (tied[pivot], tail[nextLarger]) = (tail[nextLarger], tied[pivot]);
        return true;
    }

    /// <summary>Returns how many entrants are above the last place.</summary>
    private int FindTiesAboveLastPlace(Race race)
    {
        var start = 0;
        for (var length = race.SharingPlace(0); start + length < race.Size; length = race.SharingPlace(start))
        {
            if (length > 1)
            {
                ties.Add((start, length));
            }

            start += length;
        }

        return start;
    }

    private void AddOrders(Race race, int ranked)
    {
        var orders = CountOrders(race);
        Kept.Keep(race, orders);
        for (var index = 0; index < race.Size; index++)
        {
            order[index] = race.Entrants[index].Item;
        }

        do
        {
            Kept.AddList(order.AsSpan(0, race.Size));
            places.Add(ranked);
            counts.Add(race.Count / orders);
        }
        while (TryAdvanceTies());
    }

    /// <summary>Like an odometer: a tie that has been through all its orders moves the next one on.</summary>
    private bool TryAdvanceTies()
    {
        foreach (var (start, length) in ties)
        {
            if (TryAdvance(order.AsSpan(start, length)))
            {
                return true;
            }
        }

        return false;
    }

    private int CountOrders(Race race)
    {
        var orders = 1;
        foreach (var (_, length) in ties)
        {
            for (var factor = 2; factor <= length && orders <= MostOrders; factor++)
            {
                orders *= factor;
            }
        }

        if (orders > MostOrders)
        {
            throw new Place(file, race.Line).Error(
                $"In this event, {ties.Sum(tie => tie.Length)} entrants are in ties above the last place. Such ties count as all their orders, "
                + $"and these have more than {MostOrders}, which is the limit. Break the ties, or leave the event out.");
        }

        return orders;
    }
}
