using System.Data.Common;

namespace TopK.Coordinator.Storage;

/// <summary>The store's tables. Akka.Persistence.Sql prescribes the columns of the journal and of the snapshots.</summary>
internal static class Schema
{
    /// <summary>The body of the trigger that keeps topk_last_row, in the same transaction as each row.</summary>
    public const string NoteLastRow = """
        INSERT INTO topk_last_row VALUES (NEW.persistence_id, NEW.sequence_number)
        ON CONFLICT (persistence_id) DO UPDATE SET sequence_number = excluded.sequence_number;
        """;

    private const string LastRowTable = """
        CREATE TABLE IF NOT EXISTS topk_last_row (persistence_id TEXT NOT NULL PRIMARY KEY, sequence_number BIGINT NOT NULL);
        DELETE FROM topk_last_row;
        INSERT INTO topk_last_row SELECT persistence_id, MAX(sequence_number) FROM topk_journal GROUP BY persistence_id;
        """;

    public static string Create(string rowNumber, string bytes, string lastRowTrigger) => $"""
        CREATE TABLE topk_store (format INTEGER NOT NULL PRIMARY KEY, writer TEXT);
        INSERT INTO topk_store (format) VALUES ({Formats.Latest});
        CREATE TABLE topk_journal (
          ordering {rowNumber}, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL,
          created BIGINT NOT NULL, tags TEXT, identifier INTEGER, manifest TEXT, writer_uuid TEXT, message {bytes} NOT NULL,
          UNIQUE (persistence_id, sequence_number));
        CREATE TABLE topk_snapshot (
          persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
          manifest TEXT, serializer_id INTEGER, snapshot {bytes}, PRIMARY KEY (persistence_id, sequence_number));
        {LastRowTable}
        {lastRowTrigger}
        """;

    public static int FormatOf(DbConnection connection) => connection.Query("SELECT format FROM topk_store", row => row.GetInt32(0)).Single();

    /// <summary>Brings an older store to the latest format, all at once or not at all. No record is rewritten.</summary>
    public static bool Upgrade(DbConnection connection, string lastRowTrigger)
    {
        if (FormatOf(connection) >= Formats.Latest)
        {
            return false;
        }

        using var transaction = connection.BeginTransaction();
        connection.Execute(LastRowTable + lastRowTrigger);
        connection.Execute("UPDATE topk_store SET format = @p0", Formats.Latest);
        transaction.Commit();
        return true;
    }
}
