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
    /// <summary>Names the store for people. It never holds a password.</summary>
    public abstract string Name { get; }

    /// <summary>For <see cref="At"/> in another working folder. It never holds a password.</summary>
    public virtual string Address => Name;

    /// <summary>Is told, again and again, why becoming the writer takes time. It may throw to end the wait.</summary>
    public Action<string> OnWait { get; set; } = _ => { };

    protected abstract string Provider { get; }

    protected abstract string JournalConnectionString { get; }

    /// <summary>Starts a transaction that sees one moment of the database.</summary>
    protected abstract string BeginRead { get; }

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

    /// <summary>Throws if this process is no longer the writer, where the database would not refuse its write.</summary>
    public virtual void ConfirmWriter()
    {
    }

    /// <summary>Lets another process write. Ending this process, however it ends, does the same.</summary>
    public abstract void ReleaseWriter();

    /// <summary>Whether the database answers, and shows no other process as the writer.</summary>
    public virtual bool IsKnownToBeVacant() => true;

    public List<string> StudyNames() => Connected(connection => HasSchema(connection) ? StudyRows.Names(connection, deleted: false) : []);

    /// <summary>The studies that are deleted, and whose rows are not all erased yet.</summary>
    public List<string> DeletedNames() => Connected(connection => HasSchema(connection) ? StudyRows.Names(connection, deleted: true) : []);

    /// <summary>Throws unless the database answers, and is a store or empty.</summary>
    public void Probe() => Connected(HasSchema);

    /// <exception cref="StudyNotFoundException">The store has no such study.</exception>
    public SqlStudyJournal OpenJournal(string study) => Guard(() =>
    {
        var connection = Connect();
        try
        {
            connection.Execute(BeginRead);
            var names = HasSchema(connection) ? StudyRows.Names(connection, deleted: false) : [];
            return names.Contains(study)
                ? new SqlStudyJournal(this, connection, StudyRows.PersistenceId(study))
                : throw new StudyNotFoundException(StudyNotFoundException.Describe(study, names));
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    });

    /// <summary>Those of a study's first event, which no later one changes. Null where there is no store, no such study, or none that can be read.</summary>
    public FixedSettings? FixedSettingsOf(string study)
    {
        try
        {
            using var journal = OpenJournal(study);
            return SettingsCodec.TryRead(ResultReader.Outline(journal.Read(position: 1)).Defined?.FixedSettings);
        }
        catch (TopKException absence) when (absence is BadInputException or UnreadableStudyException)
        {
            return null;
        }
    }

    /// <summary>Hides a study from every reader, for good. Only the writer may call this.</summary>
    public void MarkDeleted(string study) => Connected(connection => StudyRows.MarkDeleted(connection, study));

    /// <summary>Removes a bounded number of a marked study's rows, and returns it. Only the writer may call this.</summary>
    public int EraseSomeRows(string study) => Connected(connection => StudyRows.EraseSome(connection, study));

    /// <summary>A store has the highest format of any study that it has held. Only the writer may call this.</summary>
    public void RaiseFormat(int format) => Connected(connection => connection.Execute("UPDATE topk_store SET format = @p0 WHERE format < @p0", format));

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
        ReleaseReaders();
        GC.SuppressFinalize(this);
    }

    protected static string Tables(string rowNumber, string bytes) => $"""
        CREATE TABLE topk_store (format INTEGER NOT NULL PRIMARY KEY, writer TEXT);
        INSERT INTO topk_store (format) VALUES ({Formats.Latest});
        CREATE TABLE topk_journal (
            ordering {rowNumber}, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL, tags TEXT, identifier INTEGER, manifest TEXT, writer_uuid TEXT, message {bytes} NOT NULL,
            UNIQUE (persistence_id, sequence_number));
        CREATE TABLE topk_snapshot (
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
            manifest TEXT, serializer_id INTEGER, snapshot {bytes}, PRIMARY KEY (persistence_id, sequence_number));
        """;

    protected virtual void ReleaseReaders()
    {
    }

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

    private T Connected<T>(Func<DbConnection, T> step) => Guard(() =>
    {
        using var connection = Connect();
        return step(connection);
    });
}
