using System.Text.RegularExpressions;

namespace TopK.Data.Formats;

/// <summary>What the lines at the top of a PrefLib file say. Its alternatives are the items, numbered from 0 in the order of those lines.</summary>
internal sealed partial class PrefLibHeader(string file)
{
    private readonly Dictionary<long, int> items = [];
    private readonly List<(long Id, string Name)> alternatives = [];
    private readonly Dictionary<string, long> numbers = [];
    private string? type;

    public int Count => alternatives.Count;

    public long? Voters => Announced("VOTERS");

    public long? Orders => Announced("UNIQUE ORDERS");

    /// <summary>Whether every order must list every alternative.</summary>
    public bool IsComplete => type is "soc" or "toc";

    /// <summary>Null for a number that is no alternative's.</summary>
    public int? ItemOf(long id) => items.TryGetValue(id, out var item) ? item : null;

    public void Read(string line, long lineNumber)
    {
        var place = new Place(file, lineNumber);
        var parts = Field().Match(line).Groups;
        var value = parts["value"].Value.Trim();
        if (parts["id"].Success)
        {
            AddAlternative(WholeNumber(parts["id"].Value, place), value, place);
        }
        else if (parts["number"].Success)
        {
            if (!numbers.TryAdd(parts["number"].Value, WholeNumber(value, place)))
            {
                throw place.Error($"The header gives NUMBER {parts["number"].Value} twice.");
            }
        }
        else if (parts["type"].Success)
        {
            type = value.ToLowerInvariant();
        }
    }

    /// <summary>After the last line.</summary>
    public void Conclude()
    {
        var place = new Place(file, null);
        if (type == "cat" || Announced("CATEGORIES") is not null)
        {
            throw place.Error("This PrefLib file holds categories (.cat), which are not read. Its data set may have the same votes as a .toc file.");
        }

        if (type is not (null or "soc" or "soi" or "toc" or "toi"))
        {
            throw place.Error($"This PrefLib file is of the type {Words.Quoted(type)}, and only soc, soi, toc and toi hold orders.");
        }

        if (Announced("ALTERNATIVES") != Count)
        {
            throw place.Error(
                $"The header announces {Words.Count(Announced("ALTERNATIVES") ?? 0, "alternative")}, and names {Words.Number(Count)}.");
        }
    }

    /// <summary>Alternatives that share a name have their numbers after it.</summary>
    public (string[] Names, string? Note) Names()
    {
        string[] names = [.. alternatives.Select(alternative => alternative.Name)];
        var namesakes = names.Index().GroupBy(entry => Spelling.CanonicalText(entry.Item), entry => entry.Index).Where(group => group.Count() > 1).ToList();
        var taken = names.Select(Spelling.CanonicalText).ToHashSet();
        foreach (var item in namesakes.SelectMany(group => group))
        {
            // Another alternative may be called "Smith (2)" already.
            do
            {
                names[item] += $" ({alternatives[item].Id})";
            }
            while (!taken.Add(Spelling.CanonicalText(names[item])));
        }

        var shared = Words.List(namesakes.ConvertAll(group => group.Key));
        return (names, namesakes.Count == 0 ? null : $"Several alternatives have these names, and are told apart by their numbers: {shared}.");
    }

    private static long WholeNumber(string text, Place place) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw place.Error($"{Words.Quoted(text)} is not a whole number.");

    private long? Announced(string what) => numbers.TryGetValue(what, out var number) ? number : null;

    private void AddAlternative(long id, string name, Place place)
    {
        if (!items.TryAdd(id, Count))
        {
            throw place.Error($"The header names the alternative {id} twice.");
        }

        if (Count == ItemNames.MostItems)
        {
            throw place.Error($"The file has more than {Words.Count(ItemNames.MostItems, "item")}, which is the limit.");
        }

        ItemNames.CheckText(name, place);
        alternatives.Add((id, name.Length > 0 ? name : id.ToString(CultureInfo.InvariantCulture)));
    }

    [GeneratedRegex(
        @"\A#\s*(ALTERNATIVE NAME (?<id>[0-9]+)|NUMBER (?<number>ALTERNATIVES|VOTERS|UNIQUE ORDERS|CATEGORIES)|(?<type>DATA TYPE))"
        + @"\s*:(?<value>.*)")]
    private static partial Regex Field();
}
