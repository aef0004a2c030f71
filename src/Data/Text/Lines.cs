namespace TopK.Data.Text;

/// <summary>Reads lines without making a string of each.</summary>
internal sealed class Lines(LineLimit text, long firstLine = 1) : IDisposable
{
    private char[] buffer = new char[1 << 12];
    private int start, end;
    private bool endedWithReturn;

    /// <summary>That of the line last read.</summary>
    public long Number { get; private set; } = firstLine - 1;

    /// <param name="line">Valid until the next call.</param>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        if (endedWithReturn && (start < end || Refill()) && buffer[start] == '\n')
        {
            start++;
        }

        int length;
        do
        {
            length = buffer.AsSpan(start..end).IndexOfAny('\r', '\n');
        }
        while (length < 0 && Refill());

        line = length < 0 ? buffer.AsSpan(start..end) : buffer.AsSpan(start, length);
        endedWithReturn = length >= 0 && buffer[start + length] == '\r';
        start = length < 0 ? end : start + length + 1;
        Number++;
        return length >= 0 || !line.IsEmpty;
    }

    public void Dispose() => text.Dispose();

    private bool Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end > buffer.Length / 2)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        var count = text.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
