using System.Text;
using TopK.Data.Text;

namespace TopK.Data.Formats;

/// <summary>Opens a user's file as a table. Its format is told by its content, and never by its name.</summary>
internal static class TableFile
{
    public static Table Open(TableRequest request, Stream stream)
    {
        var table = OpenAnyFormat(request, stream);
        try
        {
            if (request.Options["unlisted"] is not null && table.PrefLib is null)
            {
                throw new Place(table.File, null).Error("--unlisted is for PrefLib's files, whose header names all the alternatives, and this is none.");
            }

            NamedColumns.RefuseMissing(table, request.Options);
            table.Start(request.Options.Conditions);
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    private static Table OpenAnyFormat(TableRequest request, Stream stream)
    {
        request = request.File == "-" ? request with { File = "standard input" } : request;
        try
        {
            if (TextInput.Peek(ref stream, 2) is [0x1F, 0x8B])
            {
                stream = Unpacking.Gzip(request.File, stream);
            }

            return TextInput.Peek(ref stream, 8) switch
            {
                [0x1F, 0x8B, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] =>
                    throw new Place(request.File, null).Error("Of packed files, only one layer of gzip is read. Unpack this one first."),
                [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Open(request, BinaryFile.Seekable(request.File, stream)),
                [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                    throw new Place(request.File, null).Error("This is an old .xls workbook, or one with a password. Save it as a plain .xlsx."),
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15 or 0x26, ..] => ParquetRows.Open(request.File, BinaryFile.Seekable(request.File, stream)),
                _ => OpenText(request, stream),
            };
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static Table OpenText(TableRequest request, Stream stream)
    {
        var isUnmarked = TextInput.Peek(ref stream, 3) is not [0xEF, 0xBB, 0xBF];
        var decoded = TextInput.Decode(stream, request.Options.Encoding);
        var western = isUnmarked && request.Options.Encoding is null && decoded.CurrentEncoding is UTF8Encoding ? new WesternText(decoded) : null;
        var table = OpenText(request, new PreviewedText((TextReader?)western ?? decoded));
        table.Remarks.Add(() => western?.Note);
        return table;
    }

    private static Table OpenText(TableRequest request, PreviewedText text)
    {
        if (MatrixMarket.StartsWithBanner(text.Head))
        {
            return MatrixMarket.Open(request.File, text);
        }

        if (PrefLibLines.Fits(text))
        {
            return PrefLibLines.Open(request, text);
        }

        var start = TextFormats.StartOf(text.Head);
        if (TextFormats.IsJson(start))
        {
            return JsonTable.Open(request, text);
        }

        LineLimit.Check(request.File, text.Head);
        if (TextFormats.WhyUnreadable(text.Head, start) is { } cause)
        {
            throw new Place(request.File, 1).Error(cause);
        }

        return PgnGames.IsStart(start) ? PgnGames.Open(request.File, text) : new TextTable(request, text).Open();
    }
}
