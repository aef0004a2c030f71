namespace TopK.Coordinator.Storage;

/// <summary>The store could not be read or written.</summary>
/// <param name="isPassing">Whether waiting may cure it, as with a database server that restarts.</param>
public class StoreException(string message, bool isPassing, Exception? cause = null) : TopKException(message, cause)
{
    public bool IsPassing => isPassing;
}

/// <summary>Another process is the store's writer.</summary>
public sealed class StoreBusyException(string message) : StoreException(message, isPassing: true);
