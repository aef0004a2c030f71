namespace TopK.Messages;

/// <summary>Reads and writes the keys of a cell or a grid by name.</summary>
public static class NamedKeys
{
    /// <summary>No name has a comma or an equals sign, and no value a comma.</summary>
    public static CellData CellWith(IEnumerable<(string Name, string Value)> keys) =>
        new() { Keys = string.Join(',', keys.Select(key => $"{key.Name}={key.Value}")) };

    public static IEnumerable<(string Name, string Value)> Values(this CellData cell) => cell.Keys.Split(',').Select(Split);

    /// <summary>Empty for a key that the grid leaves out.</summary>
    public static IEnumerable<string> ValuesOf(this GridData grid, string key) =>
        grid.Keys.FirstOrDefault(named => named.Name == key)?.Values ?? [];

    private static (string, string) Split(string key) =>
        key.IndexOf('=', StringComparison.Ordinal) is >= 0 and var sign ? (key[..sign], key[(sign + 1)..]) : (key, "");
}
