namespace TopK.Data.Formats;

/// <summary>What the formats have in common that a library reads.</summary>
internal static class BinaryFile
{
    private const int MostPipedBytes = 1_000_000_000;

    /// <summary>Their index is at their end, so one that comes through a pipe is kept in memory.</summary>
    public static Stream Seekable(string file, Stream stream)
    {
        if (stream.CanSeek)
        {
            return stream;
        }

        using var pipe = stream;
        var (copy, block) = (new MemoryStream(), new byte[1 << 16]);
        while (pipe.Read(block) is > 0 and var count)
        {
            if (copy.Length + count > MostPipedBytes)
            {
                throw new Place(file, null).Error($"From a pipe or from gzip, this format is read up to {Words.Bytes(MostPipedBytes)}. Give the file itself.");
            }

            copy.Write(block, 0, count);
        }

        copy.Position = 0;
        return copy;
    }

    /// <summary>The libraries meet damage with exceptions of every type.</summary>
    public static T Guarded<T>(string file, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw new Place(file, null).Error($"It cannot be read as {format}, and may be damaged or cut short: {Words.Printable(error.Message)}");
        }
    }

    /// <summary>A value as a CSV file would have it.</summary>
    public static string Text(object? value) => value switch
    {
        null => "",
        bool truth => truth ? "true" : "false",
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}
