namespace TopK.Studies.Ledger;

/// <summary>One study has lost its definition, or comes from a newer release. The store's other studies are not affected.</summary>
public sealed class UnreadableStudyException(string message, Exception? cause = null) : TopKException(message, cause);
