using System.Data.Common;

namespace TopK.Coordinator.Storage;

/// <summary>Lists the studies in the journal's table, and removes them from it.</summary>
internal static class StudyRows
{
    // An event has at most about 500 KB.
    private const int RowsPerStep = 100;

    private const string IdPrefix = "study-";

    // In the tags of a study's first row. A release that does not know the mark sees a study that has lost its latest results.
    private const string Mark = "deleted";

    private const string FirstRow = "persistence_id = @p0 AND sequence_number = (SELECT MIN(sequence_number) FROM topk_journal WHERE persistence_id = @p0)";

    public static string PersistenceId(string study) => IdPrefix + study;

    /// <summary>Hops along the index from one study to the next, since DISTINCT would read every event's entry.</summary>
    public static List<string> Names(DbConnection connection, bool deleted)
    {
        const string IdsAndTags = """
            WITH RECURSIVE ids(id) AS (
                SELECT MIN(persistence_id) FROM topk_journal
                UNION ALL
                SELECT (SELECT MIN(persistence_id) FROM topk_journal WHERE persistence_id > ids.id) FROM ids WHERE id IS NOT NULL)
            SELECT id, (SELECT coalesce(tags, '') FROM topk_journal WHERE persistence_id = ids.id ORDER BY sequence_number LIMIT 1)
            FROM ids WHERE id IS NOT NULL
            """;
        var studies = connection.Query(IdsAndTags, row => (Name: row.GetString(0)[IdPrefix.Length..], IsDeleted: row.GetString(1) == Mark));
        return [.. studies.Where(study => study.IsDeleted == deleted).Select(study => study.Name).Order(StringComparer.Ordinal)];
    }

    public static int MarkDeleted(DbConnection connection, string study)
    {
        using var transaction = connection.BeginTransaction();

        // Every write holds a share of this row, so one that timed out cannot land after the mark.
        connection.Execute("UPDATE topk_store SET writer = writer");
        connection.Execute("DELETE FROM topk_snapshot WHERE persistence_id = @p0", PersistenceId(study));
        var marked = connection.Execute($"UPDATE topk_journal SET tags = @p1 WHERE {FirstRow}", PersistenceId(study), Mark);
        transaction.Commit();
        return marked;
    }

    /// <summary>From the end, so that the mark goes last. A late step finds no mark on a new study of the same name, and spares it.</summary>
    public static int EraseSome(DbConnection connection, string study) => connection.Execute(
        $"""
        DELETE FROM topk_journal WHERE persistence_id = @p0
            AND sequence_number > (SELECT MAX(sequence_number) FROM topk_journal WHERE persistence_id = @p0) - @p2
            AND EXISTS (SELECT 1 FROM topk_journal WHERE {FirstRow} AND tags = @p1)
        """,
        PersistenceId(study),
        Mark,
        RowsPerStep);
}
