using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace TopK.Coordinator.Storage;

/// <summary>The right to write to a SQLite file: a lock on a file beside it, which dies with the process.</summary>
internal sealed class SqliteWriterLock : IDisposable
{
    private const int HasMovedControl = 20;

    private readonly FileStream lockFile;
    private readonly SqliteConnection connection;

    private SqliteWriterLock(FileStream lockFile, SqliteConnection connection) => (this.lockFile, this.connection) = (lockFile, connection);

    /// <summary>
    /// On Unix, writes to a file that was removed or replaced go on succeeding, and are lost when it is closed.
    /// The open connection keeps the write-ahead log in being, so that one must be there too.
    /// </summary>
    public bool AreFilesInPlace
    {
        get
        {
            var isAnswered = FileControl(connection.Handle!.DangerousGetHandle(), [.. "main\0"u8], HasMovedControl, out var hasMoved) == 0;
            return !(isAnswered && hasMoved != 0) && File.Exists($"{connection.DataSource}-wal");
        }
    }

    /// <summary>Keeps the connection open until it is disposed. Null if another process has the lock.</summary>
    public static SqliteWriterLock? Take(string path, SqliteConnection connection)
    {
        try
        {
            return new(new($"{path}.lock", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None), connection);
        }
        catch (IOException) when (File.Exists($"{path}.lock"))
        {
            return null;
        }
    }

    public void Dispose()
    {
        connection.Dispose();
        lockFile.Dispose();
    }

    // The managed wrappers do not offer it.
    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern int FileControl(nint database, byte[] schema, int operation, out int result);
}
