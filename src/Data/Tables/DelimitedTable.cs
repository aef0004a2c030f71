using nietras.SeparatedValues;

namespace TopK.Data.Tables;

/// <summary>Rows with one separator. Sep finds the cells; quotes are checked here, because Sep lets a stray one swallow the rows after it.</summary>
internal sealed class DelimitedTable : Table
{
    private static readonly char[] Separators = [',', '\t', ';', '|'];

    private readonly LineReader lines;
    private readonly char separator;
    private long nextLine;
    private SepReader? reader;

    public DelimitedTable(string file, LineReader lines, char separator, string[] header, int headerLine) : base(file)
    {
        (this.lines, this.separator, nextLine) = (lines, separator, headerLine + 1);
        (Header, Line, OtherLines) = (header, headerLine, headerLine - 1);
    }

    public override bool SuggestsDecimalComma => separator == ';';

    public override ReadOnlySpan<char> this[int column] => column < reader!.Current.ColCount
        ? Unquote(reader.Current[column].Span)
        : throw Error($"The row has {reader.Current.ColCount} of the header's {Header.Count} cells, and none for '{Header[column]}'.");

    /// <summary>The line as each separator would split it, the likeliest first.</summary>
    public static IEnumerable<(char Separator, string[] Cells)> Readings(string line) => line.AsSpan().IsWhiteSpace() ? [] : Separators
        .Select(separator =>
        {
            using var one = Options(separator).FromText(line);
            return (separator, one.MoveNext() ? Array.ConvertAll(one.Current[..].ToStringsArray(), cell => Unquote(cell).ToString()) : []);
        })
        .OrderByDescending(reading => reading.Item2.Length);

    public override bool Read()
    {
        while (Advance())
        {
            var row = reader!.Current;
            Line = nextLine++;
            if (row.Span.Contains('"'))
            {
                CheckQuotes(row);
                nextLine += row.Span.Count('\n');
            }

            var filled = row.ColCount;
            while (filled > 0 && this[filled - 1].IsEmpty)
            {
                filled--;
            }

            if (filled > 0 && ((row.ColCount == 1 && this[0][0] == '#') || IsHeaderAgain(filled)))
            {
                OtherLines++;
            }
            else if (filled > 0)
            {
                return filled <= Header.Count
                    ? true
                    : throw Error($"The row has {filled} cells and the header {Header.Count}. Put a name that holds the separator in double quotes.");
            }
        }

        return false;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        lines.Dispose();
    }

    private static SepReaderOptions Options(char separator) =>
        Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true });

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell) => cell.Trim() switch
    {
        ['"', .. var inner, '"'] => inner.Contains('"') ? inner.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner.Trim(),
        var plain => plain,
    };

    private bool Advance()
    {
        try
        {
            return (reader ??= Options(separator).From(lines)).MoveNext();
        }
        catch (NotSupportedException)
        {
            Line = nextLine;
            throw Error("A double quote is never closed.");
        }
    }

    /// <summary>Files that were joined end to end repeat their header, byte-order mark and all.</summary>
    private bool IsHeaderAgain(int filled)
    {
        for (var column = 0; column < filled; column++)
        {
            // Where names are single letters, a row may well read "A,B".
            if (column >= Header.Count || !this[column].TrimStart('\uFEFF').Trim('"').SequenceEqual(Header[column]))
            {
                return false;
            }
        }

        return filled > 1 && Header.Any(name => name.Length > 1);
    }

    private void CheckQuotes(SepReader.Row row)
    {
        for (var column = 0; column < row.ColCount; column++)
        {
            var cell = row[column].Span.Trim();
            var isSound = cell is ['"', .. var inner, '"']
                ? inner.Count('"') == 2 * inner.Count("\"\"")
                : cell.IndexOfAny(separator, '\n', '\r') < 0 && cell.Count('"') % 2 == 0;
            if (!isSound)
            {
                throw Error("A double quote is not closed, or stands inside a cell. Put that cell in quotes, and double the quote inside it.");
            }
        }
    }
}
