using TopK.Data.Text;

namespace TopK.Data.Formats;

/// <summary>Works out how a text's lines split into cells, and where its header is.</summary>
internal sealed class TextTable(TableRequest request, PreviewedText text)
{
    public Table Open()
    {
        var delimited = Delimited.All.Where(dialect => text.Head.Contains(dialect.Separator)).Select(Try).ToList();
        var recognised = delimited.Select(Recognise).OfType<Found>().MinBy(found => (found.Heading.LastLine, -found.Heading.Header.Count));
        var (dialect, preview, heading) = recognised ?? InLikeliest([.. delimited, .. Spaced.All.Select(Try)]);

        text.Skip((int)heading.LastLine);
        var rows = new BodyRows(request, preview, heading, dialect.Open(request.File, text, heading.LastLine + 1)) { NeedsEveryCell = dialect is Spaced };
        var table = heading.Open(request, rows);
        table.SuggestsDecimalComma = dialect is Delimited(';');
        return table;
    }

    /// <summary>R's write.table numbers the rows, and gives that column no name.</summary>
    private static Heading WithRowNumbers(Heading heading, Preview preview)
    {
        var below = preview.Plain.Where(row => row.Line > heading.LastLine).ToList();
        var areNumbered = below.TrueForAll(row => row.Width == heading.Header.Count + 1 && Cells.IsNumber(row[0]))
            && below.DistinctBy(row => row[0].ToString()).Count() == below.Count;
        return areNumbered && below.Count > 1 ? heading with { Header = new(["", .. heading.Header.Names]) } : heading;
    }

    /// <summary>Their lines have many lengths, and each starts with another vertex.</summary>
    private static bool HasAdjacencyLists(Preview preview)
    {
        var lines = preview.Plain.SkipWhile(row => row.Width != preview.Width).ToList();
        return lines.DistinctBy(row => row.Width).Count() >= 3 && lines.DistinctBy(row => row[0].ToString()).Count() == lines.Count;
    }

    private Found InLikeliest(List<(IDialect Dialect, Preview Preview)> readings)
    {
        var (dialect, preview) = readings.MaxBy(reading => (reading.Preview.RowsOfThatWidth, reading.Preview.HasPairs));
        if (preview.Plain.Count == 0)
        {
            throw new Place(request.File, 1).Error(preview.Rows.Count == 0 ? "The file is empty." : "The file has nothing but comments.");
        }

        var search = new HeaderSearch(request, preview);
        if (search.Recognised() is { } heading)
        {
            return new(dialect, preview, WithRowNumbers(heading, preview));
        }

        return dialect is Spaced && HasAdjacencyLists(preview)
            ? throw new Place(request.File, 1).Error("The lines seem to be adjacency lists, which are not read. Write a list of edges, one pair to a line.")
            : new(dialect, preview, search.Unrecognised());
    }

    private Found? Recognise((IDialect Dialect, Preview Preview) reading) =>
        new HeaderSearch(request, reading.Preview).Recognised() is { } heading ? new(reading.Dialect, reading.Preview, heading) : null;

    private (IDialect Dialect, Preview Preview) Try(IDialect dialect)
    {
        Row Split(string line, int index)
        {
            var row = new Row();
            row.Start(index + 1);
            dialect.Split(line, row);
            return row;
        }

        return (dialect, new(text.Lines.Select(Split), text.IsWhole));
    }

    private sealed record Found(IDialect Dialect, Preview Preview, Heading Heading);
}
