using System.Data.Common;
using Google.Protobuf;

namespace TopK.Coordinator.Storage;

/// <summary>Reads one study inside a read transaction, which it ends when disposed.</summary>
public sealed class SqlStudyJournal(Store store, DbConnection connection, string persistenceId) : IStudyJournal
{
    private const int PageSize = 32;

    public IEnumerable<JournalRecord> ReadAll() => ReadAfter(0);

    public JournalRecord Read(long position) => Page(position - 1, 1)[0];

    /// <summary>The study's state from its last snapshot on, in time that does not grow with its trials.</summary>
    public StudyLedger ReadLedger()
    {
        var (position, ledger) = ReadSnapshot() ?? (0, new());
        foreach (var record in ReadAfter(position))
        {
            ledger.Apply(record);
        }

        return ledger;
    }

    public void Dispose() => connection.Dispose();

    private static byte[] EventBytes(DbDataReader row) => row.GetString(1) == ProtobufSerializer.EventManifest
        ? row.GetFieldValue<byte[]>(2)
        : throw new UnreadableStudyException($"The record type '{row.GetString(1)}' is unknown. It may come from a newer release of topk.");

    private (long, StudyLedger)? ReadSnapshot() => store.Guard(() =>
    {
        try
        {
            return connection.Query<(long, StudyLedger)?>(
                "SELECT sequence_number, manifest, snapshot FROM topk_snapshot WHERE persistence_id = @p0 AND manifest = @p1 ORDER BY sequence_number DESC LIMIT 1",
                row => (row.GetInt64(0), new((PackedSnapshot)ProtobufSerializer.Parse(row.GetFieldValue<byte[]>(2), row.GetString(1)))),
                persistenceId,
                ProtobufSerializer.SnapshotManifest).SingleOrDefault();
        }
        catch (InvalidProtocolBufferException)
        {
            // The journal is the truth; a snapshot only saves time.
            return null;
        }
    });

    private IEnumerable<JournalRecord> ReadAfter(long position)
    {
        while (Page(position, PageSize) is { Count: > 0 } page)
        {
            foreach (var entry in page)
            {
                yield return entry;
            }

            position = page[^1].Position;
        }
    }

    private List<JournalRecord> Page(long after, int count) => store.Guard(() => connection.Query(
        "SELECT sequence_number, manifest, message FROM topk_journal WHERE persistence_id = @p0 AND sequence_number > @p1 ORDER BY sequence_number LIMIT @p2",
        row => new JournalRecord(row.GetInt64(0), EventBytes(row)),
        persistenceId, after, count).ToList());
}
