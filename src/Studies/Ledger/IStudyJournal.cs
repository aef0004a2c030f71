namespace TopK.Studies.Ledger;

/// <summary>One study's events as they stood at one moment. Reading them never blocks or breaks a run.</summary>
public interface IStudyJournal : IDisposable
{
    /// <summary>Streams every event's bytes in the order of writing. Finish this before calling <see cref="Read"/>.</summary>
    IEnumerable<(long Position, byte[] Event)> ReadAll();

    /// <summary>The event at a position that <see cref="ReadAll"/> gave. One thread at a time.</summary>
    byte[] Read(long position);
}
