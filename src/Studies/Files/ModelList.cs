using TopK.Algorithms.Models;

namespace TopK.Studies.Files;

/// <summary>Reads the models of one key into their specs.</summary>
internal static class ModelList
{
    private const int MostListEntries = 50;

    /// <summary>Each is a name, a map such as {kind: hubs, count: 20}, or a spec as the tables show it.</summary>
    public static List<string> Read(InputValue input, ModelKey key)
    {
        var what = key.Noun;
        var specs = new List<string>();
        foreach (var item in input.Items(what))
        {
            specs.AddRange(Read(item as Map ?? SpecAsMap(item, what), what, key.Family));
            if (specs.Count > Limits.ValuesPerKey)
            {
                throw input.Error($"'{what}' has more than {Words.Number(Limits.ValuesPerKey)} values, which is the limit for one key.");
            }
        }

        return [.. specs.Distinct()];
    }

    /// <summary>Several kinds, or a parameter with several values, give a model for each.</summary>
    private static IEnumerable<string> Read(Map map, string what, ModelFamily family) =>
        (map.Find("kind") ?? throw map.Error($"The {what} needs the key 'kind'.")).Items("kind")
            .Select(item => item.Choice(what, item.Text("kind"), [.. family.Kinds.Select(kind => kind.Name)])).Distinct()
            .SelectMany(name => Read(map, what, family.Kinds.First(kind => kind.Name == name)));

    private static IEnumerable<string> Read(Map map, string what, ModelKind kind)
    {
        var fields = map.Fields($"The {what} '{kind.Name}'", ["kind", .. kind.Parameters.Select(parameter => parameter.Name)]);
        IEnumerable<Dictionary<string, decimal[]>> combinations = [[]];
        foreach (var parameter in kind.Parameters.Where(parameter => fields[parameter.Name] is not null))
        {
            var choices = Choices(fields.Required(parameter.Name), parameter);
            combinations = combinations.SelectMany(_ => choices, (given, values) => new Dictionary<string, decimal[]>(given) { [parameter.Name] = values });
        }

        return combinations.Take(Limits.ValuesPerKey + 1).Select(kind.Spec);
    }

    private static List<decimal[]> Choices(InputValue input, Parameter parameter)
    {
        var bounds = Bounds.Of(parameter);
        if (!parameter.IsList)
        {
            return ValueList.Read(input, bounds).ConvertAll(value => new[] { value });
        }

        var items = input.Items(parameter.Name);
        return items.Count <= MostListEntries
            ? [[.. items.Select(item => item.Number(bounds))]]
            : throw input.Error($"'{parameter.Name}' takes at most {MostListEntries} values.");
    }

    private static Map SpecAsMap(InputValue input, string what)
    {
        var parts = input.Text(what).Split(':');
        Scalar At(string text) => new(input.Place, text);
        return new(input.Place,
        [
            (At("kind"), At(parts[0])),
            .. parts.Skip(1).Select(part => part.Split('=', 2)).Select(pair => (At(pair[0]), (InputValue)new Sequence(input.Place, [.. pair[^1].Split('/').Select(At)]))),
        ]);
    }
}
