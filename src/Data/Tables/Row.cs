namespace TopK.Data.Tables;

/// <summary>The cells of one row, trimmed and unquoted. One is filled again and again.</summary>
internal sealed class Row
{
    private char[] text = new char[64];
    private int[] ends = new int[8];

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
            while (filled > 0 && ends[filled] == ends[filled - 1])
            {
                filled--;
            }

            return filled;
        }
    }

    public int Characters => ends[Width];

    /// <summary>Empty for a column that the row does not have.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)column < (uint)Width ? new(text, ends[column], ends[column + 1] - ends[column]) : default;
    }

    public void Start(long line) => (Line, Width, IsMarked) = (line, 0, false);

    public void Add(ReadOnlySpan<char> cell)
    {
        var start = ends[Width];
        if (start + cell.Length > text.Length)
        {
            Array.Resize(ref text, Math.Max(2 * text.Length, start + cell.Length));
        }

        if (Width + 1 == ends.Length)
        {
            Array.Resize(ref ends, 2 * ends.Length);
        }

        cell.CopyTo(text.AsSpan(start));
        ends[++Width] = start + cell.Length;
    }

    /// <summary>Brings the cache lines of its first 64 characters in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch()
    {
        Volatile.Read(ref ends[Width]);
        Volatile.Read(ref Unsafe.As<char, short>(ref text[24]));
        Volatile.Read(ref Unsafe.As<char, short>(ref text[56]));
    }

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(column => this[column].ToString())];
}
