using System.Text.Json.Nodes;
using TopK.Algorithms.Models;

namespace TopK.Studies.Schema;

/// <summary>The study file's JSON Schema. It checks each value by itself; what depends on several, such as k &lt; n, is left to the reader.</summary>
public static class StudySchema
{
    private const string BuiltIn = "built-in-";

    public static JsonObject Create()
    {
        var schema = new JsonObject { ["$schema"] = "http://json-schema.org/draft-07/schema#", ["title"] = "A topk study" };
        foreach (var (keyword, value) in Shapes.Map(FileKeys.Study, "grid"))
        {
            schema[keyword] = value!.DeepClone();
        }

        schema["oneOf"] = new JsonArray(Shapes.Having("trials"), Shapes.Having("search"));
        schema["if"] = Shapes.Having("code");
        schema["else"] = OnlyBuiltInModels();
        schema["definitions"] = Definitions();
        return schema;
    }

    private static ModelKey[] KeysOpenToCode => [.. Enum.GetValues<ModelRole>().Select(GridKeys.Of)];

    private static JsonObject Definitions()
    {
        var definitions = new JsonObject();
        foreach (var key in GridKeys.All.Append(GridKeys.Estimator).Append(GridKeys.Metric))
        {
            definitions[key.Name] = ValuesOf(key);
        }

        foreach (var key in KeysOpenToCode)
        {
            definitions[BuiltIn + key.Name] = key == GridKeys.Graph ? Shapes.AnyOf(Models(key), Shapes.OneOrMore(GraphFile())) : Models(key);
        }

        return definitions;
    }

    private static JsonObject GraphFile() => Shapes.AnyOf(Shapes.Text(), Shapes.Map(FileKeys.GraphFile, "file"));

    private static JsonObject ValuesOf(GridKey key)
    {
        if (key == GridKeys.P)
        {
            var factor = new FileKey(Grid.LogFactors.Key, "p is this times ln(n)/n.", () => Shapes.Numbers(Grid.LogFactors));
            return Shapes.AnyOf(Shapes.Numbers(GridKeys.P.Bounds), Shapes.Map([factor], factor.Name));
        }

        if (KeysOpenToCode.Contains(key))
        {
            var anyModel = Shapes.AnyOf(Shapes.Text(), Shapes.Having("kind").With("type", "object"));
            return Shapes.AnyOf(Shapes.Defined(BuiltIn + key.Name), Shapes.OneOrMore(anyModel));
        }

        return key is NumberKey number ? Shapes.Numbers(number.Bounds) : Models((ModelKey)key);
    }

    /// <summary>Only the code itself knows its models' names, so they are checked just where a study has none.</summary>
    private static JsonObject OnlyBuiltInModels()
    {
        JsonObject Restrict(params IEnumerable<ModelKey> keys) => new(keys.Select(key =>
            KeyValuePair.Create(key.Index < 0 ? key.Name + "s" : key.Name, (JsonNode?)Shapes.Defined(BuiltIn + key.Name))));
        var grid = new JsonObject { ["type"] = "object", ["properties"] = Restrict(KeysOpenToCode.Except([GridKeys.Metric])) };
        return new() { ["properties"] = Restrict(GridKeys.Estimator, GridKeys.Metric).With("grid", Shapes.OneOrMore(grid)) };
    }

    /// <summary>Each is a name, a spec as the tables show it, or a map.</summary>
    private static JsonObject Models(ModelKey key)
    {
        string[] names = [.. key.Family.Kinds.Select(kind => kind.Name)];
        var spec = Shapes.Text().With("pattern", $"^({string.Join('|', names)})(:[a-z-]+=[^:]+)+$");
        var maps = key.Family.Kinds.Select(kind => Shapes.Map([KindKey(key, kind, names), .. kind.Parameters.Select(ParameterKey)], "kind"));
        return Shapes.OneOrMore(Shapes.AnyOf([Shapes.Choice(names), spec, .. maps]));
    }

    private static FileKey KindKey(ModelKey key, ModelKind kind, string[] names) => new("kind", $"The {key.Noun}, or several.", () => Shapes.AnyOf(
        Shapes.Choice([kind.Name]),
        new() { ["type"] = "array", ["items"] = Shapes.Choice(names), ["contains"] = Shapes.Choice([kind.Name]) }));

    private static FileKey ParameterKey(Parameter parameter)
    {
        if (parameter.Words.Length > 0)
        {
            return new(parameter.Name, "By default the study's.", () => Shapes.OneOrMore(Shapes.Choice(parameter.Words)));
        }

        var bounds = Bounds.Of(parameter);
        var meaning = bounds.Allows(parameter.Default) ? $"By default {parameter.Default.Text()}." : "By default it follows from the other values.";
        return new(parameter.Name, meaning, () => parameter.IsList ? Shapes.OneOrMore(Shapes.Number(bounds)) : Shapes.Numbers(bounds));
    }
}
