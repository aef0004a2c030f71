using System.Text;
using TopK.Studies.Ledger;

namespace TopK.Hosting.Clients;

/// <summary>A downloaded journal in a temporary file, so that reports are made by the client and not by a busy coordinator.</summary>
internal sealed class SpooledJournal : IStudyJournal
{
    private readonly FileStream file;

    public SpooledJournal()
    {
        var path = Path.GetTempFileName();
        file = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);

        // Without a name, the file goes with the process however that ends.
        File.Delete(path);
    }

    /// <summary>Replaces the content with a stream of length-delimited events.</summary>
    public async Task FillAsync(Stream events, Action onProgress, CancellationToken cancellation)
    {
        file.SetLength(0);
        var buffer = new byte[1 << 16];
        for (int count; (count = await events.ReadAsync(buffer, cancellation)) > 0; onProgress())
        {
            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }
    }

    public IEnumerable<JournalRecord> ReadAll()
    {
        for (long position = 0, length = file.Length; position < length; position = file.Position)
        {
            yield return Read(position);
        }
    }

    public JournalRecord Read(long position)
    {
        file.Position = position;
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        return new(position, reader.ReadBytes(reader.Read7BitEncodedInt()));
    }

    public void Dispose() => file.Dispose();
}
