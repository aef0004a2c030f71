using System.Text;

namespace TopK.Data.Tables;

/// <summary>A user's rows, streamed from CSV, TSV or JSON Lines. Cells come trimmed and unquoted.</summary>
internal abstract class Table(string file) : IDisposable
{
    private const int MostLinesAboveHeader = 50;

    public IReadOnlyList<string> Header { get; protected init; } = [];

    /// <summary>Whether the file is of a kind that is saved with decimal commas.</summary>
    public virtual bool SuggestsDecimalComma => false;

    public long Line { get; protected set; }

    /// <summary>Lines that hold no data: titles, comments and repeats of the header.</summary>
    public long OtherLines { get; protected set; }

    /// <summary>Valid until the next <see cref="Read"/>.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <param name="isHeader">Recognises the header among the first lines.</param>
    /// <param name="expected">Says what a header should hold, for the message when none does.</param>
    public static Table Open(string file, Stream stream, Encoding? encoding, Func<IReadOnlyList<string>, bool> isHeader, string expected)
    {
        file = file == "-" ? "standard input" : file;
        var lines = new LineReader(file, TextInput.Decode(stream, encoding));
        try
        {
            IReadOnlyList<string> widest = [];
            for (var number = 1; number <= MostLinesAboveHeader && lines.ReadLine() is { } line; number++)
            {
                if (widest.Count == 0 && line.AsSpan().TrimStart() is ['{', ..] or ['['] or ['[', '{', ..])
                {
                    var json = new JsonLinesTable(file, lines, line, number);
                    return isHeader(json.Header) ? json : throw NoHeader(file, json.Header, expected);
                }

                foreach (var (separator, cells) in DelimitedTable.Readings(line))
                {
                    if (isHeader(cells))
                    {
                        return new DelimitedTable(file, lines, separator, cells, number);
                    }

                    widest = cells.Length > widest.Count ? cells : widest;
                }
            }

            throw NoHeader(file, widest, expected);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    /// <summary>A header or a label without its case, spaces and punctuation.</summary>
    public static string Simplify(ReadOnlySpan<char> text) => string.Concat(text.ToString().Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The one column of this name, or -1.</summary>
    public static int Find(IReadOnlyList<string> header, string name)
    {
        var matches = header.Index().Where(column => column.Item == name).ToList();
        matches = matches.Count > 0 ? matches : [.. header.Index().Where(column => Simplify(column.Item) == Simplify(name) && Simplify(name).Length > 0)];
        return matches.Count <= 1 ? matches.Select(column => column.Index).FirstOrDefault(-1)
            : throw new BadInputException($"The header has {matches.Count} columns named {Words.Quoted(name)}. Rename all but one.");
    }

    /// <summary>Moves to the next row that has data.</summary>
    public abstract bool Read();

    public BadInputException Error(string cause) => new Place(file, Line).Error(cause);

    public abstract void Dispose();

    private static NoHeaderException NoHeader(string file, IReadOnlyList<string> cells, string expected) => new($"{file}:1: " + (cells.Count == 0
        ? "The file is empty."
        : $"No header was recognised; the file starts with {string.Join(", ", cells.Take(12).Select(cell => Words.Quoted(cell)))}. {expected}"));
}
