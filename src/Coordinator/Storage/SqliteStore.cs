using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace TopK.Coordinator.Storage;

/// <summary>A store in one SQLite file.</summary>
public sealed class SqliteStore(string address) : Store
{
    private const int ReadOnly = 8, IoError = 10, Corrupt = 11, Full = 13, CannotOpen = 14, NotADatabase = 26;

    private readonly string path = Resolve(address);
    private readonly Lock gate = new();
    private SqliteWriterLock? writerLock;

    public override string Name => $"'{address}'";

    protected override string Provider => LinqToDB.ProviderName.SQLiteMS;

    protected override string JournalConnectionString => ConnectionString(SqliteOpenMode.ReadWrite, pooling: true);

    protected override string BeginRead => "PRAGMA query_only = ON; BEGIN";

    public override void ReleaseWriter()
    {
        lock (gate)
        {
            if (writerLock is not null)
            {
                // Closing the last connection folds the write-ahead log into the file, so that the file alone is the store.
                using var pooled = new SqliteConnection(JournalConnectionString);
                SqliteConnection.ClearPool(pooled);
                writerLock.Dispose();
                writerLock = null;
            }
        }
    }

    protected override long AcquireWriter()
    {
        lock (gate)
        {
            writerLock ??= LockAndPrepare();
            return writerLock.AreFilesInPlace ? 1 : throw Gone();
        }
    }

    protected override DbConnection Connect() => Path.Exists(path)
        ? OpenExisting()
        : throw new BadInputException($"There is no store at {Name}. `topk run` creates one, and --store names another.");

    protected override bool HasTables(DbConnection connection)
    {
        var tables = connection.Query("SELECT name FROM sqlite_master", row => row.GetString(0)).ToList();
        if (tables.Contains("topk_store"))
        {
            return true;
        }

        // SQLite takes a file of one byte for an empty database.
        var isEmpty = tables.Count == 0 && new FileInfo(path).Length != 1;
        return isEmpty ? false : throw NotAStore();
    }

    protected override TopKException Describe(Exception cause) => (cause as SqliteException)?.SqliteErrorCode switch
    {
        NotADatabase => NotAStore(),
        Full => new StoreException(
            $"The disk that holds the store {Name} is full. All that was stored is safe: free some space, and run the same command again.",
            isPassing: false,
            cause),
        IoError => new StoreException(
            $"The store {Name} had an I/O error; its disk may be full or over a quota. All that was stored is safe: "
            + "free some space, and run the same command again.",
            isPassing: false,
            cause),
        Corrupt => new StoreException($"The store {Name} is damaged. Restore it from a copy, or try the .recover command of sqlite3.", isPassing: false, cause),
        _ => new StoreException($"The store {Name} cannot be used: {cause.Message}", isPassing: false, cause),
    };

    /// <summary>Follows a link, so that two names of one file share one lock.</summary>
    private static string Resolve(string address)
    {
        if (string.IsNullOrWhiteSpace(address) || Directory.Exists(address))
        {
            throw new BadInputException(
                $"The store must be a file or a postgres:// URL, and '{address}' is {(Directory.Exists(address) ? "a folder" : "empty")}.");
        }

        var file = new FileInfo(address);
        return (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName) ?? file.FullName;
    }

    private SqliteWriterLock LockAndPrepare()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var connection = Open(SqliteOpenMode.ReadWriteCreate);
        SqliteWriterLock? held = null;
        try
        {
            // Refuses a file that is not a store before anything is put beside it.
            HasSchema(connection);
            held = SqliteWriterLock.Take(path, connection) ?? throw Busy();

            // In WAL mode readers and the writer never wait for each other.
            connection.Execute("PRAGMA journal_mode = WAL");
            if (!HasSchema(connection))
            {
                connection.Execute($"BEGIN; {Tables("INTEGER PRIMARY KEY", "BLOB")} COMMIT");
            }

            return held;
        }
        catch
        {
            connection.Dispose();
            held?.Dispose();
            throw;
        }
    }

    private StoreBusyException Busy() => new(
        $"Another topk process is writing to the store {Name}, and a store takes one writer at a time. "
        + "Wait for it, stop it, or name another --store. `topk status`, `report` and `export` work meanwhile.");

    private StoreException Gone() => new(
        $"The store {Name} is gone: its files were removed, moved or replaced while in use. Its trials are lost, unless there is a copy.", isPassing: false);

    private BadInputException NotAStore() => new($"The file {Name} is not a topk store. It was left as it is; name another with --store.");

    /// <summary>A reader of a write-ahead log must make files beside it. Where it cannot, a store without a log is read as it lies.</summary>
    private SqliteConnection OpenExisting()
    {
        var connection = Open(SqliteOpenMode.ReadWrite);
        try
        {
            connection.Execute("PRAGMA schema_version");
            return connection;
        }
        catch (SqliteException refusal)
        {
            connection.Dispose();
            if (refusal.SqliteErrorCode is not (ReadOnly or CannotOpen))
            {
                throw;
            }
        }

        if (new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 })
        {
            throw new StoreException(
                $"The store {Name} has results in its -wal file, which cannot be read in a read-only folder. Copy both files to another.", isPassing: false);
        }

        var uri = $"file:{Uri.EscapeDataString(path)}?immutable=1";
        connection = new(new SqliteConnectionStringBuilder { DataSource = uri, Mode = SqliteOpenMode.ReadOnly, Pooling = false }.ToString());
        connection.Open();
        return connection;
    }

    private SqliteConnection Open(SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(ConnectionString(mode, pooling: false));
        connection.Open();
        return connection;
    }

    private string ConnectionString(SqliteOpenMode mode, bool pooling) =>
        new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = pooling }.ToString();
}
