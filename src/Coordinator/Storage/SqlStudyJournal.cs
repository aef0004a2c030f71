using System.Data.Common;

namespace TopK.Coordinator.Storage;

/// <summary>Reads one study inside a read transaction, which it ends when disposed.</summary>
public sealed class SqlStudyJournal : IStudyJournal
{
    private readonly DbConnection connection;
    private readonly RecordReader reader;

    internal SqlStudyJournal(DbConnection connection, RecordReader reader) => (this.connection, this.reader) = (connection, reader);

    public IEnumerable<JournalRecord> ReadAll() => reader.RecordsAfter(0);

    public IEnumerable<JournalRecord> ReadAfter(long position) => reader.RecordsAfter(position);

    public JournalRecord Read(long position) => reader.RecordAt(position);

    /// <summary>The study's state from its last snapshot on, in time that does not grow with its trials. It misses damage before that.</summary>
    public StudyLedger ReadLedger() => reader.Recover(reader.Snapshot()).Ledger;

    /// <summary>The state that a report would find. It reads every record, but replays only those that no sound snapshot stands for.</summary>
    public StudyLedger ReadCheckedLedger()
    {
        var snapshot = reader.Snapshot();
        var standsForItsRecords = snapshot is not null && Positions.From(snapshot.Head.Damaged).Covers(FindDamage(snapshot.Head.Position));
        return reader.Recover(standsForItsRecords ? snapshot : null).Ledger;
    }

    /// <summary>All but the results, from the last snapshot on.</summary>
    public StudyOutline ReadOutline(CancellationToken cancellation)
    {
        var outline = reader.Snapshot() is { } snapshot ? new StudyOutline(snapshot.Head) : new();
        foreach (var record in reader.RecordsAfter(outline.Position))
        {
            cancellation.ThrowIfCancellationRequested();
            outline.Apply(record);
        }

        return outline;
    }

    public Positions FindDamage(long lastPosition = long.MaxValue)
    {
        var damage = new Positions();
        foreach (var record in ReadAll().TakeWhile(record => record.Position <= lastPosition).Where(record => record.IsDamaged))
        {
            damage.Add(record.Position, record.End);
        }

        return damage;
    }

    public void Dispose() => connection.Dispose();
}
