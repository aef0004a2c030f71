using TopK.Algorithms.Models;

namespace TopK.Studies.Files;

/// <summary>Reads the models of one key into their specs.</summary>
internal sealed class ModelList(ModelKey key, ReadingContext context)
{
    private const int MostListEntries = 50;

    /// <summary>Each is a name, a map such as {kind: hubs, count: 20}, or a spec as the tables show it.</summary>
    public List<ModelSpec> Read(InputValue input)
    {
        var specs = new List<ModelSpec>();
        foreach (var spec in input.Items(key.Noun).SelectMany(item => SpecsOf(item as Map ?? SpecAsMap(item))))
        {
            specs.Add(spec);
            if (specs.Count > Limits.ValuesPerKey)
            {
                throw input.Error($"'{key.Noun}' has more than {Words.Number(Limits.ValuesPerKey)} values, which is the limit for one key.");
            }
        }

        return context.Repeats.Distinct(specs, input);
    }

    public bool Names(InputValue item) => item switch
    {
        Map map => map.Find("kind") is not null,
        Scalar scalar => InputValue.Match(ModelSpec.KindOf(scalar.Value), key.Family.Kinds.Select(kind => kind.Name).Concat(OwnModels().Keys)) is not null,
        _ => false,
    };

    private Dictionary<string, (UserModel Model, Attachment File)> OwnModels() =>
        context.UserModels.Where(user => GridKeys.Of(user.Model.Role) == key).ToDictionary(user => user.Model.Key);

    /// <summary>Several kinds, or a parameter with several values, give a model for each.</summary>
    private IEnumerable<ModelSpec> SpecsOf(Map map)
    {
        var given = map.Find("kind") ?? throw map.Error($"The {key.Noun} needs the key 'kind'.");
        var kinds = key.Family.Kinds.ToDictionary(kind => kind.Name);
        var own = OwnModels();
        var names = given.Items("kind").Select(item => item.Choice(key.Noun, item.Text("kind"), [.. kinds.Keys, .. own.Keys]));
        return context.Repeats.Distinct([.. names], given).SelectMany(name => own.TryGetValue(name, out var user)
            ? SpecsOf(map, user.Model).Select(text => ModelSpec.FromFile(key, text, user.File))
            : SpecsOf(map, kinds[name]).Select(key.Model));
    }

    private IEnumerable<string> SpecsOf(Map map, ModelKind kind)
    {
        var fields = FieldsOf(map, kind.Name, kind.Parameters.Select(parameter => parameter.Name));
        var assignments = kind.Parameters.Where(parameter => fields[parameter.Name] is not null)
            .Select(parameter => Choices(fields.Required(parameter.Name), parameter).ConvertAll(parameter.Assignment));
        return Cross(kind.Name, assignments);
    }

    private IEnumerable<string> SpecsOf(Map map, UserModel model)
    {
        var fields = FieldsOf(map, model.Key, model.Parameters.Select(parameter => parameter.Key));
        var assignments = model.Parameters.Where(parameter => parameter.IsRequired || fields[parameter.Key] is not null)
            .Select(parameter => UserValues.Read(fields.Required(parameter.Key), parameter, context)
                .ConvertAll(value => value == parameter.Default ? "" : $":{parameter.Key}={value}"));
        return Cross(model.Key, assignments);
    }

    private static IEnumerable<string> Cross(string name, IEnumerable<List<string>> assignments) => assignments.Aggregate(
        Enumerable.Repeat(name, 1), (specs, choices) => specs.SelectMany(_ => choices, string.Concat));

    private Fields FieldsOf(Map map, string name, IEnumerable<string> parameters) => map.Fields($"The {key.Noun} '{name}'", ["kind", .. parameters]);

    private List<decimal[]> Choices(InputValue input, Parameter parameter)
    {
        if (parameter.Words.Length > 0)
        {
            return [.. input.Items(parameter.Name).Select(item => new[] { parameter.Parse(item.Choice(parameter.Name, parameter.Words)) })];
        }

        var bounds = Bounds.Of(parameter);
        if (!parameter.IsList)
        {
            return ValueList.Read(input, bounds, context).ConvertAll(value => new[] { value });
        }

        var items = input.Items(parameter.Name);
        return items.Count <= MostListEntries
            ? [[.. items.Select(item => context.Scope.Number(item, bounds))]]
            : throw input.Error($"'{parameter.Name}' takes at most {MostListEntries} values.");
    }

    private Map SpecAsMap(InputValue input)
    {
        var parts = input.Text(key.Noun).Split(':');
        Scalar At(string text) => new(input.Place, text);
        InputValue Values(string text) => new Sequence(input.Place, [.. text.Split('/').Select(At)]) { Joined = text };
        var parameters = parts.Skip(1).Select(part => part.Split('=', 2)).Select(pair => (At(pair[0]), Values(pair[^1])));
        return new(input.Place, [(At("kind"), At(parts[0])), .. parameters]);
    }
}
