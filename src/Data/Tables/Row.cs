namespace TopK.Data.Tables;

/// <summary>The cells of one row, trimmed and unquoted. One is filled again and again.</summary>
internal sealed class Row
{
    private char[] text = new char[64];
    private (int Start, int Length)[] cells = new (int, int)[4];

    public int Width { get; private set; }

    public long Line { get; private set; }

    /// <summary>Whether its line starts with # or %, as a comment's does.</summary>
    public bool IsMarked { get; set; }

    /// <summary>The width without the empty cells at the end.</summary>
    public int Filled
    {
        get
        {
            var filled = Width;
            while (filled > 0 && cells[filled - 1].Length == 0)
            {
                filled--;
            }

            return filled;
        }
    }

    public int Characters { get; private set; }

    /// <summary>Empty for a column that the row does not have.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)column < (uint)Width ? new(text, cells[column].Start, cells[column].Length) : default;
    }

    public void Start(long line) => (Line, Width, Characters, IsMarked) = (line, 0, 0, false);

    public void Add(ReadOnlySpan<char> cell) => AddCell(Append(cell), cell.Length);

    /// <summary>Adds text for <see cref="AddCell"/> to point into, and returns where it starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Append(ReadOnlySpan<char> more)
    {
        var start = Characters;
        Characters += more.Length;
        if (Characters > text.Length)
        {
            Array.Resize(ref text, Math.Max(2 * text.Length, Characters));
        }

        more.CopyTo(text.AsSpan(start));
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCell(int start, int length)
    {
        if (Width == cells.Length)
        {
            Array.Resize(ref cells, 2 * cells.Length);
        }

        cells[Width++] = (start, length);
    }

    /// <summary>Brings the cache lines of its first 64 characters in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch()
    {
        Volatile.Read(ref cells[0].Start);
        Volatile.Read(ref Unsafe.As<char, short>(ref text[24]));
        Volatile.Read(ref Unsafe.As<char, short>(ref text[56]));
    }

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(column => this[column].ToString())];
}
