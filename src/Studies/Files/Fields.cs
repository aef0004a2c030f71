namespace TopK.Studies.Files;

/// <summary>A map whose keys are all known, and none repeated.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, (Scalar Key, InputValue Value)> entries = [];
    private readonly Map map;
    private readonly string what;

    public Fields(Map map, string what, string[] keys)
    {
        (this.map, this.what) = (map, what);
        foreach (var entry in map.Entries)
        {
            var key = entry.Key.Choice("key", entry.Key.Value, keys);
            if (!entries.TryAdd(key, entry))
            {
                throw entry.Key.Error($"The key '{key}' is repeated; it is first given on line {entries[key].Key.Place.Line}.");
            }
        }
    }

    public InputValue? this[string key] => entries.GetValueOrDefault(key).Value;

    public InputValue Required(string key) => this[key] ?? throw map.Error($"{what} needs the key '{key}'.");
}
