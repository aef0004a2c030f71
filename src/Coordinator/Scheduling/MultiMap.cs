namespace TopK.Coordinator.Scheduling;

/// <summary>Values by key, in the order of their adding. A key without values takes no room.</summary>
internal sealed class MultiMap<TKey, TValue> where TKey : notnull
{
    private readonly Dictionary<TKey, List<TValue>> lists = [];

    public IEnumerable<TValue> Values => lists.Values.SelectMany(list => list);

    public IReadOnlyList<TValue> this[TKey key] => lists.TryGetValue(key, out var list) ? list : Array.Empty<TValue>();

    public void Add(TKey key, TValue value)
    {
        if (!lists.TryGetValue(key, out var list))
        {
            lists[key] = list = [];
        }

        list.Add(value);
    }

    public bool Remove(TKey key, TValue value)
    {
        if (!lists.TryGetValue(key, out var list) || !list.Remove(value))
        {
            return false;
        }

        if (list.Count == 0)
        {
            lists.Remove(key);
        }

        return true;
    }
}
