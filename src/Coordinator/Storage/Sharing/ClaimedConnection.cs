using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace TopK.Coordinator.Storage.Sharing;

/// <summary>The last connection to close folds the log into the store, and removes it. This one does not, if the store is now another's.</summary>
/// <param name="release">Runs once it is closed.</param>
internal sealed class ClaimedConnection(string connectionString, Claim claim, Action release) : SqliteConnection(connectionString)
{
    private bool isDisposed;

    protected override void Dispose(bool disposing)
    {
        if (!disposing || isDisposed)
        {
            return;
        }

        isDisposed = true;
        if (Handle is { } open && !IsStillOurs())
        {
            raw.sqlite3_db_config(open, raw.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, out _);
        }

        base.Dispose(disposing);
        release();
    }

    private bool IsStillOurs()
    {
        try
        {
            return claim.Confirm();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
