using Google.Protobuf;

namespace TopK.Studies.Attachments;

/// <summary>
/// Files that are arriving in pieces. The receiver asks for each piece when it has the one before, so a heartbeat
/// waits behind one at most, and a transfer goes on from where it stopped.
/// </summary>
public sealed class PartialFiles
{
    public const int PieceBytes = 65_536;

    private const long KeptBytes = 2L * Limits.AttachedBytes;

    private readonly OrderedDictionary<string, Arrival> oldestFirst = [];

    public static Piece Cut(Attachment file, int offset)
    {
        var start = Math.Clamp(offset, 0, file.Content.Length);
        var bytes = file.Content.Memory.Slice(start, Math.Min(PieceBytes, file.Content.Length - start));
        return new() { File = new(file) { Content = UnsafeByteOperations.UnsafeWrap(bytes) }, Offset = start, Total = file.Content.Length };
    }

    public int BytesOf(string id) => oldestFirst.GetValueOrDefault(id)?.Bytes ?? 0;

    /// <summary>False for any piece but the next of its file.</summary>
    public bool Add(Piece piece)
    {
        if (piece is not { File: { } part, Total: <= Limits.AttachedBytes } || piece.Offset != BytesOf(part.Id))
        {
            return false;
        }

        var arrival = oldestFirst.Remove(part.Id, out var begun) ? begun : new(piece);
        arrival.Contents.Add(part.Content);
        arrival.Bytes += part.Content.Length;
        oldestFirst.Add(part.Id, arrival);
        while (oldestFirst.Values.Sum(each => (long)each.Bytes) > KeptBytes)
        {
            oldestFirst.RemoveAt(0);
        }

        return true;
    }

    /// <summary>Gives up a file once all of it has come.</summary>
    public Attachment? Take(string id)
    {
        if (!oldestFirst.TryGetValue(id, out var arrival) || arrival.Bytes < arrival.First.Total)
        {
            return null;
        }

        oldestFirst.Remove(id);
        using var whole = new MemoryStream(arrival.Bytes);
        arrival.Contents.ForEach(content => content.WriteTo(whole));
        return new(arrival.First.File) { Content = UnsafeByteOperations.UnsafeWrap(whole.GetBuffer()) };
    }

    private sealed class Arrival(Piece first)
    {
        public Piece First => first;

        public List<ByteString> Contents { get; } = [];

        public int Bytes { get; set; }
    }
}
