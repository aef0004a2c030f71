namespace TopK.Reports.Printed;

/// <summary>A table as plain text, before any markup.</summary>
/// <param name="KeyColumns">How many of the first columns name a row. The rest hold numbers.</param>
/// <param name="Blocks">Runs of rows, with a rule between them.</param>
internal sealed record PrintedTable(List<string> Header, int KeyColumns, List<List<List<Entry>>> Blocks, List<string> Notes);

/// <param name="Marks">Signs that a note explains.</param>
internal sealed record Entry(string Text, string Marks = "");
