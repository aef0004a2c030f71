using System.Text.Json;

namespace TopK.Data.Tables;

/// <summary>One JSON object on each line. The first one's keys are the header.</summary>
internal sealed class JsonLinesTable : Table
{
    private readonly LineReader lines;
    private JsonDocument row;
    private bool isAtFirst = true;

    public JsonLinesTable(string file, LineReader lines, string first, int line) : base(file)
    {
        (this.lines, Line) = (lines, line);
        row = Parse(first);
        Header = [.. row.RootElement.EnumerateObject().Select(property => property.Name)];
    }

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var name = Header[column];
            if (!row.RootElement.TryGetProperty(name, out var value))
            {
                value = row.RootElement.EnumerateObject().FirstOrDefault(property => Simplify(property.Name) == Simplify(name)).Value;
            }

            return value.ValueKind switch
            {
                JsonValueKind.String => Text(value).AsSpan().Trim(),
                JsonValueKind.Null => "",
                JsonValueKind.Undefined => throw Error($"The object has no key '{name}'."),
                JsonValueKind.Object or JsonValueKind.Array => throw Error($"'{name}' must be a text or a number."),
                _ => value.GetRawText(),
            };
        }
    }

    public override bool Read()
    {
        while (!isAtFirst && lines.ReadLine() is { } line)
        {
            Line++;
            if (!line.AsSpan().IsWhiteSpace())
            {
                row.Dispose();
                row = Parse(line);
                return true;
            }
        }

        (var wasAtFirst, isAtFirst) = (isAtFirst, false);
        return wasAtFirst;
    }

    public override void Dispose()
    {
        row.Dispose();
        lines.Dispose();
    }

    private string Text(JsonElement value)
    {
        try
        {
            return value.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("A text holds half of a surrogate pair.");
        }
    }

    private JsonDocument Parse(string line)
    {
        try
        {
            var document = JsonDocument.Parse(line.TrimStart('\uFEFF'), new() { AllowDuplicateProperties = false, AllowTrailingCommas = true });
            return document.RootElement.ValueKind == JsonValueKind.Object ? document : throw new JsonException("It is not an object.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Error($"JSON Lines needs one whole object on each line (`jq -c '.[]'` converts a list). {error.Message.Split(" LineNumber")[0]}");
        }
    }
}
