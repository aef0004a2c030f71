using System.Text.RegularExpressions;
using TopK.Data.Text;

namespace TopK.Data.Formats;

/// <summary>The lines of a PrefLib file of orders, such as <c>13: 1,{4,3},2</c>, as rows of <c>count</c> and <c>order</c>.</summary>
internal sealed partial class PrefLibLines : IRowSource
{
    public const int CountColumn = 0, OrderColumn = 1;

    private readonly string file;
    private readonly Lines lines;

    // The header is known to have ended only once this has been read.
    private string? firstOrder;

    private PrefLibLines(string file, TextReader text) => (this.file, lines) = (file, new(new LineLimit(file, text)));

    /// <summary>PrefLib's weighted graphs (.wmd) have the same header over a plain list of edges, and are read as one.</summary>
    public static bool Fits(PreviewedText text)
    {
        var filled = text.Lines.Select(line => line.Trim()).Where(line => line.Length > 0).ToList();
        var header = filled.TakeWhile(line => line[0] == '#').ToList();
        if (!header.Exists(AlternativesLine().IsMatch))
        {
            return false;
        }

        return header.Count == filled.Count || StartOfOrder().IsMatch(filled[header.Count]) || header.Exists(TypeOfVotes().IsMatch);
    }

    public static Table Open(TableRequest request, TextReader text)
    {
        if (request.Options.Given.Flags.FirstOrDefault(given => given.Flag is not ("unlisted" or "encoding")).Flag is { } flag)
        {
            throw new Place(request.File, null).Error($"This is a PrefLib file, for which --{flag} has no meaning. It takes only --unlisted and --encoding.");
        }

        var orders = new PrefLibLines(request.File, text);
        return new(request.File, new(["count", "order"]), orders) { PrefLib = orders.ReadHeader() };
    }

    public bool TryRead(Row row)
    {
        ReadOnlySpan<char> line = firstOrder;
        if (firstOrder is null && !TryReadFilled(out line))
        {
            return false;
        }

        firstOrder = null;
        if (line[0] is '#' or '\uFEFF')
        {
            throw new Place(file, lines.Number).Error("A line of a header follows the orders. PrefLib files cannot be joined, since each has its own numbers.");
        }

        var colon = line.IndexOf(':');
        if (colon < 0)
        {
            throw new Place(file, lines.Number).Error($"{Words.Quoted(line)} is not a count and an order, as in '13: 1,{{4,3}},2'.");
        }

        row.Start(lines.Number);
        row.Add(line[..colon].TrimEnd());
        row.Add(line[(colon + 1)..].TrimStart());
        return true;
    }

    public void Dispose() => lines.Dispose();

    private PrefLibHeader ReadHeader()
    {
        var header = new PrefLibHeader(file);
        while (firstOrder is null && TryReadFilled(out var line))
        {
            if (line[0] == '#')
            {
                header.Read(line.ToString(), lines.Number);
            }
            else
            {
                firstOrder = line.ToString();
            }
        }

        header.Conclude();
        return header;
    }

    private bool TryReadFilled(out ReadOnlySpan<char> line)
    {
        while (lines.TryRead(out line))
        {
            line = line.Trim();
            if (!line.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(@"\A#\s*NUMBER ALTERNATIVES\s*:")]
    private static partial Regex AlternativesLine();

    [GeneratedRegex(@"\A#\s*DATA TYPE\s*:\s*([st]o[ci]|cat)\z")]
    private static partial Regex TypeOfVotes();

    [GeneratedRegex(@"\A[0-9]+\s*:")]
    private static partial Regex StartOfOrder();
}
