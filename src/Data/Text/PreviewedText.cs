using System.Text;

namespace TopK.Data.Text;

/// <summary>Text whose first lines can be studied before it is read, also from a pipe.</summary>
internal sealed class PreviewedText : TextFilter
{
    private const int MostLines = 600, Block = 1 << 16;

    private readonly string head;
    private readonly List<int> lineEnds = [];
    private int position;

    public PreviewedText(TextReader inner) : base(inner)
    {
        (head, IsWhole) = ReadHead(inner);
        var lines = new List<string>();
        for (var start = 0; start < head.Length && lines.Count < MostLines; start = lineEnds[^1])
        {
            var length = head.AsSpan(start).IndexOfAny('\r', '\n');
            if (!IsWhole && (length < 0 || start + length == head.Length - 1))
            {
                break;
            }

            lines.Add(length < 0 ? head[start..] : head.Substring(start, length));
            var end = start + lines[^1].Length;
            lineEnds.Add(Math.Min(head.Length, end + (head.AsSpan(end).StartsWith("\r\n") ? 2 : 1)));
        }

        Lines = lines;
        IsWhole &= lines.Count < MostLines;
    }

    /// <summary>The first whole lines.</summary>
    public IReadOnlyList<string> Lines { get; }

    /// <summary>Whether <see cref="Lines"/> are all there are.</summary>
    public bool IsWhole { get; }

    public ReadOnlySpan<char> Head => head;

    /// <summary>Makes reading start after some of the previewed lines.</summary>
    public void Skip(int lines) => position = lines == 0 ? 0 : lineEnds[lines - 1];

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, head.Length - position);
        head.AsSpan(position, count).CopyTo(buffer);
        position += count;
        return count > 0 ? count : Inner.Read(buffer);
    }

    private static (string Head, bool IsWhole) ReadHead(TextReader reader)
    {
        var (head, block) = (new StringBuilder(), new char[Block]);
        for (var lines = 0; lines <= MostLines && head.Length < 3 * LineLimit.Longest;)
        {
            var read = block.AsSpan(0, reader.Read(block));
            if (read.IsEmpty)
            {
                return (head.ToString(), true);
            }

            head.Append(read);
            lines += Math.Max(read.Count('\n'), read.Count('\r'));
        }

        return (head.ToString(), false);
    }
}
