using Google.Protobuf;
using TopK.Messages.Released;

namespace TopK.Messages;

/// <summary>One event of a study, as it is stored.</summary>
/// <param name="Position">Its place in the study's journal, from 1.</param>
public readonly record struct JournalRecord(long Position, byte[] Bytes)
{
    public static JournalRecord Of(StudyEvent happened, long position) => new(position, happened.ToByteArray());

    public StudyEvent Parse() => OlderFormats.Upgrade(StudyEvent.Parser.ParseFrom(Bytes));
}
