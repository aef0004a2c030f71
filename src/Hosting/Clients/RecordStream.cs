namespace TopK.Hosting.Clients;

/// <summary>A study's records on their way from a server to a client, with their positions and what the server found damaged.</summary>
internal static class RecordStream
{
    public static void Write(BinaryWriter writer, JournalRecord record)
    {
        writer.Write7BitEncodedInt64(record.Position);
        writer.Write7BitEncodedInt64(record.End);
        writer.Write(record.IsUnchecked);
        WriteBytes(writer, record.Bytes);
    }

    public static JournalRecord Read(BinaryReader reader)
    {
        var (position, end, isUnchecked) = (reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), reader.ReadBoolean());
        var bytes = ReadBytes(reader);
        return bytes.Length == 0 ? JournalRecord.Damage(position, end) : new(position, bytes) { IsUnchecked = isUnchecked };
    }

    public static void WriteBytes(BinaryWriter writer, byte[] bytes)
    {
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadBytes(BinaryReader reader) => reader.ReadBytes(reader.Read7BitEncodedInt());
}
