using System.Text.Json.Nodes;

namespace TopK.Studies.Schema;

/// <summary>The forms that a study's values take, in JSON Schema's draft 7, which editors know best.</summary>
internal static class Shapes
{
    public static JsonObject Text() => new() { ["type"] = "string", ["minLength"] = 1 };

    public static JsonObject Choice(IEnumerable<string> names) => new() { ["enum"] = Names(names) };

    public static JsonObject Number(Bounds bounds) => new()
    {
        ["type"] = bounds.IsWhole ? "integer" : "number",
        [bounds.ExcludesMin ? "exclusiveMinimum" : "minimum"] = bounds.Min,
        ["maximum"] = bounds.Max,
    };

    /// <summary>It names one of the grid's numbers, or has an operator after its start.</summary>
    public static JsonObject Formula() => Text().With("pattern", "^(n|p|L|delta|k)$|.[-+*/^(]");

    /// <summary>A number, a formula, a range, or a list of those.</summary>
    public static JsonObject Numbers(Bounds bounds) => OneOrMore(AnyOf(Number(bounds), Formula(), Map(FileKeys.Range(bounds), "from", "to")));

    public static JsonObject OneOrMore(JsonObject item) =>
        AnyOf(item, new() { ["type"] = "array", ["minItems"] = 1, ["items"] = item.DeepClone() });

    public static JsonObject AnyOf(params IEnumerable<JsonObject> forms) => new() { ["anyOf"] = new JsonArray([.. forms]) };

    /// <summary>A map with these keys and no others.</summary>
    public static JsonObject Map(IEnumerable<FileKey> keys, params string[] required) => new()
    {
        ["type"] = "object",
        ["properties"] = Properties(keys),
        ["required"] = Names(required),
        ["additionalProperties"] = false,
    };

    public static JsonObject Properties(IEnumerable<FileKey> keys) =>
        new(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)key.Shape().With("description", key.Meaning))));

    public static JsonObject Having(params string[] keys) => new() { ["required"] = Names(keys) };

    /// <summary>Draft 7 ignores whatever stands beside a reference, so this wraps it.</summary>
    public static JsonObject Defined(string name) => new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{name}" }) };

    public static JsonObject With(this JsonObject shape, string keyword, JsonNode value)
    {
        shape[keyword] = value;
        return shape;
    }

    private static JsonArray Names(IEnumerable<string> names) => new([.. names.Select(name => JsonValue.Create(name))]);
}
