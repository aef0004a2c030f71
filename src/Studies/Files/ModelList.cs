using TopK.Algorithms.Models;

namespace TopK.Studies.Files;

/// <summary>Reads the models of one key into their specs.</summary>
internal sealed class ModelList(ModelKey key, RepeatBudget repeats)
{
    private const int MostListEntries = 50;

    /// <summary>Each is a name, a map such as {kind: hubs, count: 20}, or a spec as the tables show it.</summary>
    public List<string> Read(InputValue input)
    {
        var specs = new List<string>();
        foreach (var spec in input.Items(key.Noun).SelectMany(item => Specs(item as Map ?? SpecAsMap(item))))
        {
            specs.Add(spec);
            if (specs.Count > Limits.ValuesPerKey)
            {
                throw input.Error($"'{key.Noun}' has more than {Words.Number(Limits.ValuesPerKey)} values, which is the limit for one key.");
            }
        }

        return repeats.Distinct(specs, input);
    }

    /// <summary>Several kinds, or a parameter with several values, give a model for each.</summary>
    private IEnumerable<string> Specs(Map map)
    {
        var given = map.Find("kind") ?? throw map.Error($"The {key.Noun} needs the key 'kind'.");
        var kinds = key.Family.Kinds.ToDictionary(kind => kind.Name);
        var names = given.Items("kind").Select(item => item.Choice(key.Noun, item.Text("kind"), kinds.Keys));
        return repeats.Distinct([.. names], given).SelectMany(name => Specs(map, kinds[name]));
    }

    private IEnumerable<string> Specs(Map map, ModelKind kind)
    {
        var fields = map.Fields($"The {key.Noun} '{kind.Name}'", ["kind", .. kind.Parameters.Select(parameter => parameter.Name)]);
        IEnumerable<Dictionary<string, decimal[]>> combinations = [[]];
        foreach (var parameter in kind.Parameters.Where(parameter => fields[parameter.Name] is not null))
        {
            var choices = Choices(fields.Required(parameter.Name), parameter);
            combinations = combinations.SelectMany(_ => choices, (given, values) => new Dictionary<string, decimal[]>(given) { [parameter.Name] = values });
        }

        return combinations.Select(kind.Spec);
    }

    private List<decimal[]> Choices(InputValue input, Parameter parameter)
    {
        var bounds = Bounds.Of(parameter);
        if (!parameter.IsList)
        {
            return ValueList.Read(input, bounds, repeats).ConvertAll(value => new[] { value });
        }

        var items = input.Items(parameter.Name);
        return items.Count <= MostListEntries
            ? [[.. items.Select(item => item.Number(bounds))]]
            : throw input.Error($"'{parameter.Name}' takes at most {MostListEntries} values.");
    }

    private Map SpecAsMap(InputValue input)
    {
        var parts = input.Text(key.Noun).Split(':');
        Scalar At(string text) => new(input.Place, text);
        InputValue Values(string text) => new Sequence(input.Place, [.. text.Split('/').Select(At)]);
        var parameters = parts.Skip(1).Select(part => part.Split('=', 2)).Select(pair => (At(pair[0]), Values(pair[^1])));
        return new(input.Place, [(At("kind"), At(parts[0])), .. parameters]);
    }
}
