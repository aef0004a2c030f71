using Google.Protobuf;
using TopK.Messages.Released;

namespace TopK.Messages;

/// <summary>One event of a study, as it is stored; or a stretch of its journal that is damaged or lost.</summary>
/// <param name="Position">Its place in the study's journal, from 1.</param>
/// <param name="Bytes">Empty for damage.</param>
public sealed record JournalRecord(long Position, byte[] Bytes)
{
    /// <summary>The position after it. Only damage takes more than one.</summary>
    public long End { get; private init; } = Position + 1;

    /// <summary>Whether it is from before there were checksums, so that a changed number in it cannot be noticed.</summary>
    public bool IsUnchecked { get; init; }

    public bool IsDamaged => Bytes.Length == 0;

    public static JournalRecord Of(StudyEvent happened, string study, long position)
    {
        var bytes = new byte[happened.CalculateSize() + Checksum.Bytes];
        happened.WriteTo(bytes.AsSpan(..^Checksum.Bytes));
        Checksum.Write(bytes, study, position);
        return new(position, bytes);
    }

    public static JournalRecord Damage(long from, long end) => new(from, []) { End = end };

    /// <summary>A row of a store as a record, if it is sound, and else as damage.</summary>
    public static JournalRecord Check(string study, long position, string? manifest, byte[] bytes)
    {
        if (manifest == OlderRecords.Manifest)
        {
            return OlderRecords.Check(study, position, bytes);
        }

        return Checksum.Holds(bytes, study, position) ? new(position, bytes) : Damage(position, position + 1);
    }

    /// <summary>For a row that has passed <see cref="Check"/> before.</summary>
    public static JournalRecord Recheck(string study, long position, string? manifest, byte[] bytes) =>
        manifest == OlderRecords.Manifest ? new(position, bytes) { IsUnchecked = true } : Check(study, position, manifest, bytes);

    public StudyEvent Parse() => OlderFormats.Upgrade(StudyEvent.Parser.WithDiscardUnknownFields(true).ParseFrom(Bytes));
}
