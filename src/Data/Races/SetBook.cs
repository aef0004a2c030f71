using TopK.Algorithms.Graphs;

namespace TopK.Data.Races;

/// <summary>Turns events into sets of entrants, whatever their results.</summary>
internal sealed class SetBook(string file)
{
    private readonly KeptEvents kept = new(file);
    private readonly List<double> counts = [];
    private readonly List<string> eventNames = [];

    public IEnumerable<string> Notes => kept.Notes;

    public void Add(Race race, string name)
    {
        if (!kept.Admits(race))
        {
            return;
        }

        kept.Keep(race, lists: 1);
        kept.AddList([.. race.Entrants.Select(entrant => entrant.Item)]);
        counts.Add(race.Count);
        eventNames.Add(name);
    }

    public EdgeList Finish(IReadOnlyList<string> allNames, IEnumerable<string?> notes)
    {
        if (kept.Count == 0)
        {
            throw new Place(file, null).Error("No event compares anything: each has one entrant, or the count 0.");
        }

        var (start, items, names) = kept.Finish(allNames, sortsNames: false);
        return new(new Graph(names.Length, []), [.. counts], names, [.. notes.OfType<string>()]) { Sets = new(start, items, [.. eventNames]) };
    }
}
