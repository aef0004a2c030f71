using Google.Protobuf;

namespace TopK.Messages;

/// <summary>A snapshot's bytes. Its entries pass through one at a time: as objects, they would double a coordinator's memory.</summary>
public sealed class PackedSnapshot
{
    private static readonly uint EntryTag = WireFormat.MakeTag(3, WireFormat.WireType.LengthDelimited);

    private PackedSnapshot(StudySnapshot head, byte[] bytes) => (Head, Bytes) = (head, bytes);

    /// <summary>All but the entries.</summary>
    public StudySnapshot Head { get; }

    public byte[] Bytes { get; }

    public int EntryCount { get; private set; }

    /// <param name="entries">Enumerated twice.</param>
    public static PackedSnapshot Pack(StudySnapshot head, Func<IEnumerable<IndexEntry>> entries)
    {
        var bytes = new byte[head.CalculateSize() + entries().Sum(entry => 1 + CodedOutputStream.ComputeMessageSize(entry))];
        using var output = new CodedOutputStream(bytes);
        head.WriteTo(output);
        foreach (var entry in entries())
        {
            output.WriteTag(EntryTag);
            output.WriteMessage(entry);
        }

        return new(head, bytes);
    }

    /// <summary>Reads every entry once, so that damage shows while the journal can still be replayed in its place.</summary>
    /// <exception cref="InvalidProtocolBufferException">It is damaged.</exception>
    public static PackedSnapshot Parse(byte[] bytes)
    {
        var snapshot = new PackedSnapshot(StudySnapshot.Parser.WithDiscardUnknownFields(true).ParseFrom(bytes), bytes);
        snapshot.EntryCount = snapshot.Entries().Count();
        return snapshot;
    }

    public IEnumerable<IndexEntry> Entries()
    {
        using var input = new CodedInputStream(Bytes);
        while (input.ReadTag() is not 0 and var tag)
        {
            if (tag == EntryTag)
            {
                var entry = new IndexEntry();
                input.ReadMessage(entry);
                yield return entry;
            }
            else
            {
                input.SkipLastField();
            }
        }
    }
}
