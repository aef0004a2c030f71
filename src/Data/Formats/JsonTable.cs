using System.Runtime.InteropServices;
using System.Text.Json;

namespace TopK.Data.Formats;

/// <summary>JSON objects as rows. The header is the keys of the first ones.</summary>
internal sealed class JsonTable : IRowSource
{
    public const string PandasHint = "From pandas, write it with to_json(orient='records').";

    private const int SampleBytes = 20_000_000;

    private readonly TableRequest request;
    private readonly JsonScanner scanner;
    private readonly JsonColumns columns = new();
    private readonly Queue<(JsonElement Record, long Line)> waiting = [];
    private readonly List<string> notes = [];

    // Columns that flags name and the first objects lack. A key such as "draw" may be there only where it is true.
    private readonly List<string> awaited = [];
    private readonly List<int> sources = [];
    private JsonDocument? current;
    private int keysSeen;

    private JsonTable(TableRequest request, TextReader text) => (this.request, scanner) = (request, new(request.File, text));

    public long OtherLines => scanner.Comments;

    public IEnumerable<string> Notes => columns.Names.Where((_, key) => !sources.Contains(key)).ToList() is [_, ..] late
        ? notes.Append($"Keys ignored, which only later objects have: {Words.List(late)}")
        : notes;

    public static Table Open(TableRequest request, TextReader text) => new JsonTable(request, text).Open();

    public bool TryRead(Row row)
    {
        if (Next() is not var (record, line))
        {
            return sources.IndexOf(Header.Missing) is >= 0 and var unseen
                ? throw new BadInputException($"{request.File}: No object has the key {Words.Quoted(awaited[unseen - sources.Count + awaited.Count])}.")
                : false;
        }

        columns.Read(record);
        while (keysSeen < columns.Names.Count)
        {
            MeetLateKey(keysSeen++, line);
        }

        row.Start(line);
        foreach (var source in sources)
        {
            row.Add(columns.Text(source));
        }

        return true;
    }

    public void Dispose()
    {
        current?.Dispose();
        scanner.Dispose();
    }

    private Table Open()
    {
        for (var bytes = 0L; waiting.Count < Table.SampleRows && (bytes < SampleBytes || waiting.Count < 2) && scanner.Next() is var (document, line);)
        {
            waiting.Enqueue((document.RootElement, line));
            bytes += JsonMarshal.GetRawUtf8Value(document.RootElement).Length;
        }

        if (waiting.Count == 0)
        {
            throw new Place(request.File, 1).Error("The file's list is empty.");
        }

        foreach (var (record, _) in waiting.Take(Table.SampleRows))
        {
            columns.Read(record);
        }

        var known = new Header(columns.Names);
        awaited.AddRange(request.Options.ColumnLists.SelectMany(flag => known.Split(flag.Names)).Where(name => known.Resolve(name) < 0).Distinct());
        sources.AddRange([.. known.Columns, .. awaited.Select(_ => Header.Missing)]);
        keysSeen = known.Count;
        return new(request.File, new([.. columns.Names, .. awaited]), this, waiting.Peek().Line);
    }

    private void MeetLateKey(int key, long line)
    {
        var name = columns.Names[key];
        if (new Header(awaited).Find(name) is >= 0 and var place)
        {
            sources[sources.Count - awaited.Count + place] = key;
        }
        else if (UsualNames.FlagFor(Header.Simplify(name)) is { } flag)
        {
            throw request.Ask(
                line, $"The key {Words.Quoted(name)} first appears here. Does it change what its object means?", Answer.Of((flag, name)), Answer.Of(("ignore", name)));
        }
    }

    private (JsonElement Record, long Line)? Next()
    {
        if (waiting.TryDequeue(out var sampled))
        {
            return sampled;
        }

        current?.Dispose();
        var next = scanner.Next();
        current = next?.Document;
        return next is var (document, line) ? (document.RootElement, line) : null;
    }
}
