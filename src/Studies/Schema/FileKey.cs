using System.Text.Json.Nodes;

namespace TopK.Studies.Schema;

/// <summary>A key of the study file: what it means, and the values that it takes.</summary>
internal sealed record FileKey(string Name, string Meaning, Func<JsonObject> Shape)
{
    public FileKey(Bounds bounds, string meaning) : this(bounds.Key, meaning, () => Shapes.Number(bounds))
    {
    }

    public FileKey(string name, string meaning, IEnumerable<string> choices) : this(name, meaning, () => Shapes.Choice(choices))
    {
    }
}
