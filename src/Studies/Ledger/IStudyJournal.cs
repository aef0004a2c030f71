namespace TopK.Studies.Ledger;

/// <summary>One study's records as they stood at one moment. Reading them never blocks or breaks a run.</summary>
public interface IStudyJournal : IDisposable
{
    /// <summary>Streams every record in order, with damage in place of those that are not sound. Finish this before <see cref="Read"/>.</summary>
    IEnumerable<JournalRecord> ReadAll();

    IEnumerable<JournalRecord> ReadAfter(long position) => ReadAll().Where(record => record.Position > position);

    /// <summary>The record at a position that <see cref="ReadAll"/> gave. One thread at a time.</summary>
    JournalRecord Read(long position);
}
