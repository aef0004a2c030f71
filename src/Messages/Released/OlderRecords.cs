namespace TopK.Messages.Released;

/// <summary>Records of formats 1 to 3 have no checksum. Only their shape can be checked, and not the numbers in them.</summary>
public static class OlderRecords
{
    public const string Manifest = "study-event-1";

    /// <summary>The record, or damage in its place.</summary>
    public static JournalRecord Check(string study, long position, byte[] bytes)
    {
        try
        {
            if (HasItsShape(study, bytes))
            {
                return new(position, bytes) { IsUnchecked = true };
            }
        }
        catch (InvalidDataException)
        {
            // It is not even Protobuf.
        }

        return JournalRecord.Damage(position, position + 1);
    }

    private static bool HasItsShape(string study, byte[] bytes)
    {
        var happened = ResultDecoder.Outline(bytes);
        return happened.KindCase switch
        {
            StudyEvent.KindOneofCase.None => false,
            StudyEvent.KindOneofCase.Defined => happened.Defined.Name == study,
            StudyEvent.KindOneofCase.Recorded => happened.Recorded.Study == study && ResultDecoder.IsWellFormed(bytes),
            _ => true,
        };
    }
}
