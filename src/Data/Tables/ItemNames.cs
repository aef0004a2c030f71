using System.Text.RegularExpressions;

namespace TopK.Data.Tables;

/// <summary>Numbers the names in a table, in order of first appearance.</summary>
internal sealed partial class ItemNames(Table table, int mostItems = ItemNames.MostItems)
{
    public const int MostItems = 2_000_000;
    public const int LongestName = 1000;

    private readonly Dictionary<string, int> numbers = [];
    private readonly List<string> names = [];

    public IReadOnlyList<string> All => names;

    public int Number(int column)
    {
        var name = table[column];
        return numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var number) ? number : Add(name.ToString(), column);
    }

    /// <summary>Names that are probably one item spelled in two ways. They are kept apart, since only the user can know.</summary>
    public string? Lookalikes()
    {
        var hasLooseAccents = names.Exists(name => name.AsSpan().ContainsAnyInRange('\u0300', '\u036F'));
        var groups = names.GroupBy(
            name => Narrowed(Spaces().Replace(hasLooseAccents ? Accented().Replace(name, "?") : name, "")), StringComparer.OrdinalIgnoreCase)
            .Where(group => group.Count() > 1).Take(5).Select(group => string.Join(" and ", group.Take(3).Select(name => Words.Quoted(name)))).ToList();
        return groups.Count == 0
            ? null
            : $"These names differ only in case, spacing, accents or a final stop, and count as different items: {string.Join("; ", groups)}.";
    }

    /// <summary>East Asian keyboards can type full-width forms of ASCII.</summary>
    private static string Narrowed(string name) =>
        string.Concat(name.Select(character => character is >= '\uFF01' and <= '\uFF5E' ? (char)(character - 0xFEE0) : character));

    private int Add(string name, int column)
    {
        if (name.Length == 0)
        {
            throw table.Error($"The name in '{table.Header[column]}' is empty.");
        }

        if (name.Length > LongestName)
        {
            throw table.Error($"The name {Words.Quoted(name)} is longer than {Words.Count(LongestName, "character")}, which is the limit.");
        }

        if (name.Contains(TextInput.Undecodable, StringComparison.Ordinal))
        {
            var shown = Words.Quoted(name.Replace(TextInput.Undecodable, '?'));
            throw table.Error($"The name {shown} is not valid UTF-8. Name the file's code page, as in --encoding windows-1252.");
        }

        if (names.Count == mostItems)
        {
            throw table.Error($"The file has more than {Words.Count(mostItems, "item")}, which is the limit.");
        }

        names.Add(name);
        return numbers[name] = names.Count - 1;
    }

    [GeneratedRegex(@"[\s\u200B\uFEFF]|[.,;]+$")]
    private static partial Regex Spaces();

    /// <summary>An accented letter, as one character or as a letter and its mark.</summary>
    [GeneratedRegex(@".[\u0300-\u036F]+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex Accented();
}
