namespace TopK.Data.Races;

/// <summary>Holds lists of entrants end to end, and accounts for the events that they come from and for those that are left out.</summary>
internal sealed class KeptEvents(string file)
{
    /// <summary>Ties and unlisted alternatives let a short file stand for very long lists.</summary>
    public const int MostEntries = 100_000_000;

    private readonly EventTally lone = new(), unplayed = new();
    private readonly List<int> start = [0], items = [];
    private int smallest = int.MaxValue;

    public long Count { get; private set; }

    /// <summary>Of all the kept events together.</summary>
    public long Entrants { get; private set; }

    public int Largest { get; private set; }

    /// <summary>The events with the count 0.</summary>
    public long Unplayed => unplayed.Count;

    public IEnumerable<string> Notes => new[]
    {
        $"Read {Words.Count(Count, "event")} of {(smallest < Largest ? $"{smallest} to " : "")}{Words.Number(Largest)} entrants.",
        lone.Note(events => $"Left out {events} with one entrant only"),
        unplayed.Note(events => $"Left out {events} with the count 0"),
    }.OfType<string>();

    /// <summary>Whether an event compares anything. One that does not is counted as left out.</summary>
    public bool Admits(Race race)
    {
        if (race.Size < 2)
        {
            lone.Add(race.Line);
            return false;
        }

        if (race.Count == 0)
        {
            unplayed.Add(race.Line);
            return false;
        }

        if (race.Size > RankedEvents.MostEntrants)
        {
            throw new Place(file, race.Line).Error(
                $"This event has {Words.Number(race.Size)} entrants, and the limit is {Words.Number(RankedEvents.MostEntrants)}.");
        }

        return true;
    }

    /// <param name="lists">How many lists of its entrants are to follow.</param>
    public void Keep(Race race, int lists)
    {
        if (items.Count + (long)lists * race.Size > MostEntries)
        {
            throw new Place(file, race.Line).Error(
                $"With each order of a tie written out, the events up to here have more than {Words.Number(MostEntries)} entrants, which is the limit.");
        }

        Count++;
        Entrants += race.Size;
        smallest = Math.Min(smallest, race.Size);
        Largest = Math.Max(Largest, race.Size);
    }

    public void AddList(ReadOnlySpan<int> entrants)
    {
        items.AddRange(entrants);
        start.Add(items.Count);
    }

    /// <summary>Numbers the items anew, without those that are in no list.</summary>
    /// <param name="sortsNames">Whether they are numbered in the order of their names, and not in the order in which they are given.</param>
    public (int[] Start, int[] Items, string[] Names) Finish(IReadOnlyList<string> names, bool sortsNames)
    {
        var isListed = new bool[names.Count];
        items.ForEach(item => isListed[item] = true);
        var listed = Enumerable.Range(0, names.Count).Where(item => isListed[item]);
        int[] order = [.. sortsNames ? listed.OrderBy(item => names[item], StringComparer.Ordinal) : listed];
        var newNumbers = new int[names.Count];
        foreach (var (number, item) in order.Index())
        {
            newNumbers[item] = number;
        }

        return ([.. start], [.. items.Select(item => newNumbers[item])], Array.ConvertAll(order, item => names[item]));
    }
}
