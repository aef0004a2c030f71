using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace TopK.Messages;

/// <summary>
/// Ends a stored message with the XXH3 hash of its bytes, as its Protobuf field 14. The study's name and the record's position
/// seed the hash, so a record that has moved is as damaged as one that has changed.
/// </summary>
public static class Checksum
{
    public const int Bytes = 1 + sizeof(ulong);

    // Field 14, of 64 bits.
    private const byte Tag = (14 << 3) | 1;

    /// <summary>Fills in the last <see cref="Bytes"/> of a record.</summary>
    public static void Write(Span<byte> record, string study, long position)
    {
        record[^Bytes] = Tag;
        BinaryPrimitives.WriteUInt64LittleEndian(record[^sizeof(ulong)..], Hash(record, study, position));
    }

    public static bool Holds(ReadOnlySpan<byte> record, string study, long position) =>
        record.Length >= Bytes && BinaryPrimitives.ReadUInt64LittleEndian(record[^sizeof(ulong)..]) == Hash(record, study, position);

    private static ulong Hash(ReadOnlySpan<byte> record, string study, long position)
    {
        var seed = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(study), seed: position);
        return XxHash3.HashToUInt64(record[..^sizeof(ulong)], (long)seed);
    }
}
