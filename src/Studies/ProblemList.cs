namespace TopK.Studies;

/// <summary>Keeps one entry for each problem of a study, and a last one for all that are too many to list.</summary>
public sealed class ProblemList<TEntry>
{
    private const int MostEntries = 50;
    private const string Others = "other causes";

    private readonly Dictionary<string, TEntry> entries = [];

    public bool IsEmpty => entries.Count == 0;

    public IReadOnlyCollection<TEntry> All => entries.Values;

    /// <param name="create">Is given the cause to show.</param>
    public TEntry For(string cause, Func<string, TEntry> create)
    {
        var origin = Problems.OriginOf(cause);
        if (entries.Count >= MostEntries && !entries.ContainsKey(origin))
        {
            (origin, cause) = (Others, Others);
        }

        return entries.TryGetValue(origin, out var entry) ? entry : entries[origin] = create(cause);
    }

    internal void RemoveWhere(Predicate<TEntry> isGone) => entries.Where(entry => isGone(entry.Value)).ToList().ForEach(entry => entries.Remove(entry.Key));
}
