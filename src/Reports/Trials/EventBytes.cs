using Google.Protobuf;

namespace TopK.Reports.Trials;

/// <summary>
/// Looks into an event's Protobuf without building it. Parsing is most of a report's time, and an index of the journal
/// needs only each batch's first cell, and a slice only some.
/// </summary>
internal static class EventBytes
{
    public delegate bool CellFilter(ReadOnlySpan<byte> cell);

    /// <summary>The event, with only the first cell of a batch, and without its results.</summary>
    public static StudyEvent Outline(byte[] happened) => Parse(happened, keep: null);

    /// <summary>A batch, with only the wanted cells.</summary>
    public static BatchResult Batch(byte[] happened, CellFilter keep) => Parse(happened, keep).Recorded;

    private static StudyEvent Parse(byte[] happened, CellFilter? keep)
    {
        try
        {
            var parsed = new StudyEvent();
            for (var fields = new Fields(happened); fields.Next();)
            {
                if (fields.Number == StudyEvent.RecordedFieldNumber)
                {
                    parsed.Recorded = ParseBatch(fields.Content, keep);
                }
                else
                {
                    parsed.MergeFrom(fields.Whole);
                }
            }

            return parsed;
        }
        catch (Exception damage) when (damage is InvalidProtocolBufferException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            throw new UnreadableStudyException("The store holds a record that cannot be read. Restore it from a copy.", damage);
        }
    }

    private static BatchResult ParseBatch(ReadOnlySpan<byte> bytes, CellFilter? keep)
    {
        var batch = new BatchResult();
        for (var fields = new Fields(bytes); fields.Next();)
        {
            if (fields.Number != BatchResult.CellsFieldNumber)
            {
                batch.MergeFrom(fields.Number == BatchResult.GraphsFieldNumber && keep is null ? [] : fields.Whole);
            }
            else if (keep is null && batch.Cells.Count == 0)
            {
                batch.Cells.Add(new CellResults { Cell = CellData.Parser.ParseFrom(CellOf(fields.Content)) });
            }
            else if (keep is not null && keep(CellOf(fields.Content)))
            {
                batch.Cells.Add(WithoutCell(fields.Content));
            }
        }

        return batch;
    }

    /// <summary>The cell is a message's first field.</summary>
    private static ReadOnlySpan<byte> CellOf(ReadOnlySpan<byte> results)
    {
        var fields = new Fields(results);
        return fields.Next() ? fields.Content : [];
    }

    /// <summary>The filter has seen the cell already.</summary>
    private static CellResults WithoutCell(ReadOnlySpan<byte> results)
    {
        var fields = new Fields(results);
        fields.Next();
        return CellResults.Parser.ParseFrom(results[fields.Whole.Length..]);
    }

    private ref struct Fields(ReadOnlySpan<byte> message)
    {
        private ReadOnlySpan<byte> rest = message;

        public int Number { get; private set; }

        /// <summary>The field with its tag.</summary>
        public ReadOnlySpan<byte> Whole { get; private set; }

        public ReadOnlySpan<byte> Content { get; private set; }

        public bool Next()
        {
            if (rest.IsEmpty)
            {
                return false;
            }

            var at = 0;
            var tag = (uint)Varint(ref at);
            var length = WireFormat.GetTagWireType(tag) switch
            {
                WireFormat.WireType.LengthDelimited => (int)Varint(ref at),
                WireFormat.WireType.Fixed64 => sizeof(long),
                WireFormat.WireType.Fixed32 => sizeof(int),
                _ => rest[at..].IndexOfAnyInRange((byte)0, (byte)0x7F) + 1,
            };
            Number = WireFormat.GetTagFieldNumber(tag);
            Content = rest.Slice(at, length);
            Whole = rest[..(at + length)];
            rest = rest[(at + length)..];
            return true;
        }

        private readonly ulong Varint(ref int at)
        {
            ulong value = 0;
            for (var shift = 0; ; shift += 7)
            {
                var part = rest[at++];
                value |= (ulong)(part & 0x7F) << shift;
                if (part < 0x80)
                {
                    return value;
                }
            }
        }
    }
}
