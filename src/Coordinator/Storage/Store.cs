using System.Data.Common;
using System.Runtime.Serialization;
using Akka.Configuration;
using Google.Protobuf;

namespace TopK.Coordinator.Storage;

/// <summary>
/// A database of studies. Akka.Persistence.Sql writes its journal; this class owns the schema, admits one
/// writer at a time, and reads without an actor system.
/// </summary>
public abstract class Store : IDisposable
{
    private const string IdPrefix = "study-";

    /// <summary>Names the store for people. It never holds a password.</summary>
    public abstract string Name { get; }

    protected abstract string Provider { get; }

    protected abstract string JournalConnectionString { get; }

    /// <summary>Starts a transaction that sees one moment of the database.</summary>
    protected abstract string BeginRead { get; }

    public static string PersistenceId(string study) => IdPrefix + study;

    /// <summary>Reads an address. Nothing is opened or created yet.</summary>
    public static Store At(string address) => address.Split("://") switch
    {
        [var scheme, _, ..] when scheme.ToUpperInvariant() is "POSTGRES" or "POSTGRESQL" => new PostgresStore(address),

        // Taken for a path, a mistyped URL would put its password into a file's name.
        [_] when !address.Contains("password=", StringComparison.OrdinalIgnoreCase) => new SqliteStore(address),
        _ => throw new BadInputException("The store must be the path of a SQLite file, or a URL that starts with postgres://."),
    };

    /// <summary>
    /// Makes or keeps this process the only writer, and creates the schema in an empty database.
    /// The number changes whenever the right to write was lost in between.
    /// </summary>
    /// <exception cref="StoreBusyException">Another process writes to the store.</exception>
    public long HoldWriter() => Guard(AcquireWriter);

    /// <summary>Lets another process write. Ending this process, however it ends, does the same.</summary>
    public abstract void ReleaseWriter();

    public List<string> StudyNames() => Guard(() =>
    {
        using var connection = Connect();
        return HasSchema(connection) ? StudyNames(connection) : [];
    });

    /// <summary>Throws unless the database answers, and is a store or empty.</summary>
    public void Probe() => Guard(() =>
    {
        using var connection = Connect();
        return HasSchema(connection);
    });

    /// <exception cref="StudyNotFoundException">The store has no such study.</exception>
    public SqlStudyJournal OpenJournal(string study) => Guard(() =>
    {
        var connection = Connect();
        try
        {
            connection.Execute(BeginRead);
            var names = HasSchema(connection) ? StudyNames(connection) : [];
            return names.Contains(study)
                ? new SqlStudyJournal(this, connection, PersistenceId(study))
                : throw new StudyNotFoundException(StudyNotFoundException.Describe(study, names));
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    });

    /// <summary>Removes a study whole or not at all. Only the writer may call this.</summary>
    public void Erase(string study) => Guard(() =>
    {
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        connection.Execute("DELETE FROM topk_journal WHERE persistence_id = @p0", PersistenceId(study));
        connection.Execute("DELETE FROM topk_snapshot WHERE persistence_id = @p0", PersistenceId(study));
        transaction.Commit();
        return true;
    });

    /// <summary>A store has the highest format of any study that it has held. Only the writer may call this.</summary>
    public void RaiseFormat(int format) => Guard(() =>
    {
        using var connection = Connect();
        connection.Execute("UPDATE topk_store SET format = @p0 WHERE format < @p0", format);
        return true;
    });

    public Config JournalConfig() => JournalSettings.For(Provider, JournalConnectionString);

    /// <summary>Runs a step against the database, and puts its failure into words.</summary>
    public T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is DbException or IOException or UnauthorizedAccessException or TimeoutException or SerializationException)
        {
            throw Explain(error);
        }
    }

    /// <summary>Finds the cause that a user can act on, among the wrappers that Akka and the drivers add.</summary>
    public TopKException Explain(Exception error)
    {
        var causes = new List<Exception>();
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            causes.Add(cause);
        }

        return causes.OfType<TopKException>().FirstOrDefault()
            ?? (causes.Find(cause => cause is InvalidProtocolBufferException or SerializationException) is { } damage
                ? new UnreadableStudyException($"The store {Name} holds a record that cannot be read: {damage.Message}", error)
                : Describe(causes.OfType<DbException>().FirstOrDefault() ?? causes[^1]));
    }

    public void Dispose()
    {
        ReleaseWriter();
        GC.SuppressFinalize(this);
    }

    protected static string Tables(string rowNumber, string bytes) => $"""
        CREATE TABLE topk_store (format INTEGER NOT NULL, writer TEXT);
        INSERT INTO topk_store (format) VALUES ({Formats.First});
        CREATE TABLE topk_journal (
            ordering {rowNumber}, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL, tags TEXT, identifier INTEGER, manifest TEXT, writer_uuid TEXT, message {bytes} NOT NULL,
            UNIQUE (persistence_id, sequence_number));
        CREATE TABLE topk_snapshot (
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
            manifest TEXT, serializer_id INTEGER, snapshot {bytes}, PRIMARY KEY (persistence_id, sequence_number));
        """;

    protected abstract DbConnection Connect();

    protected abstract long AcquireWriter();

    /// <summary>Whether the store's tables exist. Throws if the database must not be made into a store.</summary>
    protected abstract bool HasTables(DbConnection connection);

    protected abstract TopKException Describe(Exception cause);

    protected bool HasSchema(DbConnection connection)
    {
        if (!HasTables(connection))
        {
            return false;
        }

        var format = connection.Query("SELECT format FROM topk_store", row => row.GetInt32(0)).Single();
        return format <= Formats.Latest ? true : throw new BadInputException(
            $"The store {Name} has format {format}, and this release reads up to format {Formats.Latest}. It was left as it is; use a newer release of topk.");
    }

    /// <summary>Hops along the index from one study to the next, since DISTINCT would read every event's entry.</summary>
    private static List<string> StudyNames(DbConnection connection) =>
    [
        .. connection.Query(
            """
            WITH RECURSIVE ids(id) AS (
                SELECT MIN(persistence_id) FROM topk_journal
                UNION ALL
                SELECT (SELECT MIN(persistence_id) FROM topk_journal WHERE persistence_id > ids.id) FROM ids WHERE id IS NOT NULL)
            SELECT id FROM ids WHERE id IS NOT NULL
            """,
            row => row.GetString(0)[IdPrefix.Length..]).Order(StringComparer.Ordinal),
    ];
}
