namespace TopK.Data.Tables;

/// <summary>How sure it is that a file's first row names its columns.</summary>
internal enum HeaderKind
{
    Certain,

    /// <summary>Nothing tells the first row from those below it. It is taken for the header.</summary>
    Doubtful,

    /// <summary>The first row is data, and the columns are named by their numbers.</summary>
    Absent,
}

/// <summary>The names of a table's columns.</summary>
internal sealed class Header(IReadOnlyList<string> names, HeaderKind kind = HeaderKind.Certain)
{
    public const int Missing = -1;

    private readonly string[] simplified = [.. names.Select(name => Simplify(name))];

    public IReadOnlyList<string> Names => names;

    public HeaderKind Kind => kind;

    public int Count => names.Count;

    public IEnumerable<int> Columns => Enumerable.Range(0, Count);

    public string this[int column] => names[column];

    public static Header Numbered(int width) => new([.. Enumerable.Range(0, width).Select(Number)], HeaderKind.Absent);

    /// <summary>A name or a label without its case, spaces and punctuation.</summary>
    public static string Simplify(ReadOnlySpan<char> text) => string.Concat(text.ToString().Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public string Simple(int column) => simplified[column];

    /// <summary>The first column of this name, preferring its very spelling.</summary>
    public int Find(string name)
    {
        var simple = Simplify(name);
        var first = simple.Length == 0 ? Missing : Array.IndexOf(simplified, simple);
        if (first == Missing && simple.Length > 0)
        {
            return Missing;
        }

        return Columns.FirstOrDefault(column => names[column] == name, first);
    }

    /// <summary>The column that a flag means: by its name, or else by its number from 1.</summary>
    public int Resolve(string given)
    {
        var named = Find(given);
        var isNumber = int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= Count;
        return named == Missing && isNumber ? number - 1 : named;
    }

    /// <summary>Splits a flag's list at its commas, unless it is one column's name.</summary>
    public string[] Split(string list) => names.Contains(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>How a flag names this column.</summary>
    public string Reference(int column)
    {
        var name = names[column];
        var canBeTyped = name.Length is > 0 and <= 60 && name == Words.Printable(name) && !name.AsSpan().ContainsAny(',', TextInput.Undecodable);
        return canBeTyped && names.Count(other => other == name) == 1 ? name : Number(column);
    }

    /// <summary>For a message.</summary>
    public string Describe(int column) => kind == HeaderKind.Absent || names[column].Length == 0 ? $"column {Number(column)}" : Words.Quoted(names[column]);

    private static string Number(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);
}
