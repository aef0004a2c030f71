namespace TopK.Data.Races;

/// <summary>Counts the events of one kind for a note, which points to the first.</summary>
internal sealed class EventTally
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long line)
    {
        if (Count++ == 0)
        {
            FirstLine = line;
        }
    }

    /// <summary>Null if there are none.</summary>
    /// <param name="sentence">Takes words such as "3 events".</param>
    public string? Note(Func<string, string> sentence) => Count == 0 ? null : $"{sentence(Words.Count(Count, "event"))}, the first on line {FirstLine}.";
}
