using Google.Protobuf;

namespace TopK.Messages;

/// <summary>A snapshot's bytes. Its tallies pass through one at a time: as objects, they would double a coordinator's memory.</summary>
public sealed class PackedSnapshot
{
    private static readonly uint TallyTag = WireFormat.MakeTag(3, WireFormat.WireType.LengthDelimited);

    private PackedSnapshot(StudySnapshot head, byte[] bytes) => (Head, Bytes) = (head, bytes);

    /// <summary>All but the tallies.</summary>
    public StudySnapshot Head { get; }

    public byte[] Bytes { get; }

    public int TallyCount { get; private set; }

    /// <param name="tallies">Enumerated twice.</param>
    public static PackedSnapshot Pack(StudySnapshot head, Func<IEnumerable<TallyData>> tallies)
    {
        var bytes = new byte[head.CalculateSize() + tallies().Sum(tally => 1 + CodedOutputStream.ComputeMessageSize(tally))];
        using var output = new CodedOutputStream(bytes);
        head.WriteTo(output);
        foreach (var tally in tallies())
        {
            output.WriteTag(TallyTag);
            output.WriteMessage(tally);
        }

        return new(head, bytes);
    }

    /// <summary>Reads every tally once, so that damage shows while the journal can still be replayed in its place.</summary>
    /// <exception cref="InvalidProtocolBufferException">It is damaged.</exception>
    public static PackedSnapshot Parse(byte[] bytes)
    {
        var snapshot = new PackedSnapshot(StudySnapshot.Parser.WithDiscardUnknownFields(true).ParseFrom(bytes), bytes);
        snapshot.TallyCount = snapshot.Tallies().Count();
        return snapshot;
    }

    public IEnumerable<TallyData> Tallies()
    {
        using var input = new CodedInputStream(Bytes);
        while (input.ReadTag() is not 0 and var tag)
        {
            if (tag == TallyTag)
            {
                var tally = new TallyData();
                input.ReadMessage(tally);
                yield return tally;
            }
            else
            {
                input.SkipLastField();
            }
        }
    }
}
