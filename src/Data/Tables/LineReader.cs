namespace TopK.Data.Tables;

/// <summary>Passes text through, and stops at an overlong line or at binary data before either can fill memory.</summary>
internal sealed class LineReader(string file, TextReader inner) : TextReader
{
    public const int LongestLine = 1_000_000;

    private readonly char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private long lineNumber = 1;
    private int lineLength;

    public override int Peek() => Fill() ? buffer[start] : -1;

    public override int Read() => Fill() ? buffer[start++] : -1;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Fill() ? Math.Min(buffer.Length, end - start) : 0;
        this.buffer.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private bool Fill()
    {
        if (start == end)
        {
            (start, end) = (0, inner.Read(buffer));
            Check(buffer.AsSpan(0, end));
        }

        return start < end;
    }

    private void Check(ReadOnlySpan<char> text)
    {
        if (text.IndexOf('\0') is >= 0 and var binary)
        {
            throw new Place(file, lineNumber + text[..binary].Count('\n')).Error("This is not a text file. Unpack it, or save the spreadsheet as CSV.");
        }

        var firstBreak = text.IndexOfAny('\n', '\r');
        lineLength += firstBreak < 0 ? text.Length : firstBreak;
        if (lineLength > LongestLine)
        {
            throw new Place(file, lineNumber).Error($"The line is longer than {Words.Count(LongestLine, "character")}, which is the limit.");
        }

        lineNumber += text.Count('\n');
        lineLength = firstBreak < 0 ? lineLength : text.Length - 1 - text.LastIndexOfAny('\n', '\r');
    }
}
