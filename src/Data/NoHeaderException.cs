namespace TopK.Data;

/// <summary>The file lacks the columns that were looked for. It may hold another kind of table.</summary>
public sealed class NoHeaderException(string message) : BadInputException(message);
