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

    /// <param name="key">One of a cell's, as in <c>n=200</c>.</param>
    public static ReadOnlySpan<char> NameOf(ReadOnlySpan<char> key, out ReadOnlySpan<char> value)
    {
        var sign = key.IndexOf('=');
        value = sign < 0 ? [] : key[(sign + 1)..];
        return sign < 0 ? key : key[..sign];
    }

    private static (string, string) Split(string key) => (NameOf(key, out var value).ToString(), value.ToString());
}
