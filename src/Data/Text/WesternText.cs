using System.Buffers;

namespace TopK.Data.Text;

/// <summary>
/// Reads stray bytes in UTF-8 as Windows-1252, in which Excel saves CSV. Three in a row are rather another script,
/// and keep their marks, so that a name which has them is refused.
/// </summary>
internal sealed class WesternText(TextReader inner) : TextFilter(inner)
{
    private const int LongestRun = 2, Around = 12;

    private static readonly SearchValues<char> CellEnds = SearchValues.Create(",;\t\n\r\"");

    private string? example;

    public string? Note => example is null
        ? null
        : $"The file is not UTF-8, and was read as Windows-1252, as in {Words.Quoted(example)}. If that is wrong, name its code page with --encoding.";

    public override int Read(Span<char> buffer)
    {
        var count = 0;
        while (count == 0 && Inner.Read(buffer) is > 0 and var read)
        {
            count = buffer[..read].Contains(TextInput.Undecodable) ? DropMarks(buffer[..read]) : read;
        }

        return count;
    }

    private int DropMarks(Span<char> text)
    {
        var (kept, first) = (0, -1);
        for (var next = 0; next < text.Length;)
        {
            var run = 0;
            var isWestern = true;
            for (; next + 2 * run < text.Length && text[next + 2 * run] == TextInput.Undecodable; run++)
            {
                isWestern &= next + 2 * run + 1 == text.Length || !char.IsControl(text[next + 2 * run + 1]);
            }

            isWestern &= run <= LongestRun;
            first = first < 0 && run > 0 && isWestern ? kept : first;
            for (var end = Math.Min(text.Length, next + Math.Max(1, 2 * run)); next < end; next++)
            {
                text[kept] = text[next];
                kept += isWestern && text[next] == TextInput.Undecodable ? 0 : 1;
            }
        }

        example ??= first < 0 ? null : WordAt(text[..kept], first);
        return kept;
    }

    private static string WordAt(ReadOnlySpan<char> text, int place)
    {
        var start = Math.Max(place - Around, text[..place].LastIndexOfAny(CellEnds) + 1);
        var rest = text[start..Math.Min(text.Length, place + Around)];
        return (rest.IndexOfAny(CellEnds) is >= 0 and var end ? rest[..end] : rest).ToString();
    }
}
