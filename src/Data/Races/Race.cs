namespace TopK.Data.Races;

/// <param name="Place">The lower is the better, so a score of which the higher wins has its sign turned.</param>
internal readonly record struct Entrant(int Item, double Place, long Line);

/// <summary>One event of any size, with no item twice.</summary>
/// <param name="Number">Among the file's events, from 0.</param>
/// <param name="Entrants">In the order of the file, until they are sorted. The list is filled again for the next event.</param>
internal readonly record struct Race(int Number, long Line, List<Entrant> Entrants, double Count)
{
    public int Size => Entrants.Count;

    public void SortByPlace() => Entrants.Sort((first, second) => (first.Place, first.Item).CompareTo((second.Place, second.Item)));

    /// <summary>In a sorted race, how many entrants from this one on share its place.</summary>
    public int SharingPlace(int first)
    {
        var end = first + 1;
        while (end < Size && Entrants[end].Place == Entrants[first].Place)
        {
            end++;
        }

        return end - first;
    }
}
