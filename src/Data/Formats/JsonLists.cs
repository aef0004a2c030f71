using System.Text.Json;

namespace TopK.Data.Formats;

/// <summary>The lists of objects in one JSON document, by their paths. Lists at one path are joined, as the matches of all rounds are.</summary>
internal sealed class JsonLists
{
    private const int Deepest = 8, MostPaths = 200;

    private readonly Dictionary<string, List<JsonElement>> byPath = [];

    private JsonLists(JsonElement root) => Visit(root, "", 0);

    /// <summary>The list that holds the rows: the one that is named, or that has the usual keys, or else the only one.</summary>
    /// <returns>Null if the document has no list.</returns>
    public static (string Path, List<JsonElement> Records)? Choose(TableRequest request, JsonElement root, long line)
    {
        var lists = new JsonLists(root).byPath;
        if (request.Options["rows"] is { } given)
        {
            return lists.TryGetValue(given, out var records)
                ? (given, records)
                : throw new Place(request.File, line).Error($"There is no list of objects at {Words.Quoted(given)}. The lists are: {Words.List(lists.Keys)}.");
        }

        var recognised = lists.Keys.Where(path => request.Recognises(KeysOf(lists[path]))).ToList();
        var innermost = recognised.FindAll(path => !recognised.Exists(other => other.StartsWith(path + ".", StringComparison.Ordinal)));
        return (innermost.Count > 0 ? innermost : [.. lists.Keys]) switch
        {
            [] => null,
            [var path] => (path, lists[path]),
            var paths => throw request.Ask(line, "Which list holds the rows?", [.. paths.Take(12).Select(path => Answer.Of(("rows", path)))]),
        };
    }

    private static IReadOnlyList<string> KeysOf(List<JsonElement> records)
    {
        var columns = new JsonColumns();
        foreach (var record in records.Take(Table.SampleRows))
        {
            columns.Read(record);
        }

        return columns.Names;
    }

    private void Visit(JsonElement value, string path, int depth)
    {
        if (depth > Deepest || (byPath.Count > MostPaths && value.ValueKind == JsonValueKind.Array && !byPath.ContainsKey(path)))
        {
            return;
        }

        if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in value.EnumerateObject().Where(property => property.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array))
            {
                var key = JsonColumns.Decoded(() => property.Name);
                Visit(property.Value, path.Length == 0 ? key : $"{path}.{key}", depth + 1);
            }
        }
        else if (value.ValueKind == JsonValueKind.Array && value.EnumerateArray().Any(entry => entry.ValueKind == JsonValueKind.Object))
        {
            byPath.TryAdd(path, []);
            foreach (var entry in value.EnumerateArray())
            {
                byPath[path].Add(entry);
                Visit(entry, path, depth + 1);
            }
        }
    }
}
