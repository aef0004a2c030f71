using TopK.Data.Text;

namespace TopK.Data.Formats;

/// <summary>Cells between runs of white space. A cell in double quotes may hold spaces.</summary>
/// <param name="IsAligned">Whether a single space belongs to its cell, as in a table that was laid out for the eye.</param>
internal sealed record Spaced(bool IsAligned) : IDialect
{
    public static Spaced[] All { get; } = [new(IsAligned: false), new(IsAligned: true)];

    public void Split(ReadOnlySpan<char> line, Row row)
    {
        var rest = line.Trim();
        row.IsMarked = rest is ['#' or '%', ..];
        while (!rest.IsEmpty)
        {
            var closing = rest[0] == '"' ? rest[1..].IndexOf('"') + 1 : 0;
            var isQuoted = closing > 0 && rest[(closing + 1)..] is [] or [' ' or '\t', ..];
            var length = isQuoted ? closing + 1 : CellLength(rest);
            row.Add((isQuoted ? rest[1..closing] : rest[..length]).Trim());
            rest = rest[length..].TrimStart();
        }
    }

    public IRowSource Open(string file, TextReader text, long firstLine) => new Rows(this, new(new(file, text, firstLine), firstLine));

    private int CellLength(ReadOnlySpan<char> text)
    {
        // NetworkX ends a line with the edge's attributes.
        if (text is ['{', .., '}'])
        {
            return text.Length;
        }

        for (var length = 1; length < text.Length; length++)
        {
            if (text[length..] is ['\t', ..] or [' ', ' ' or '\t', ..] || (text[length] == ' ' && !IsAligned))
            {
                return length;
            }
        }

        return text.Length;
    }

    private sealed class Rows(Spaced dialect, Lines lines) : IRowSource
    {
        public bool TryRead(Row row)
        {
            if (!lines.TryRead(out var line))
            {
                return false;
            }

            row.Start(lines.Number);
            dialect.Split(line, row);
            return true;
        }

        public void Dispose() => lines.Dispose();
    }
}
