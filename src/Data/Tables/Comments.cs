namespace TopK.Data.Tables;

/// <summary>Tells comment lines from rows whose first item is named like #1.</summary>
internal sealed class Comments(TableRequest request, Preview preview, int width)
{
    private readonly bool? areComments = request.Options.Is("hash", "comment");

    private readonly HashSet<string> markedItems =
        [.. preview.Plain.SelectMany(row => row.Cells().Skip(1)).Where(cell => cell is ['#' or '%', _, ..])];

    public static bool IsPlainlyOne(Row row) => row.IsMarked && (row.Width == 1 || row[0] is [_] or [_, ' ' or '#' or '%', ..]);

    public static bool CouldBeOne(Row row) => row.IsMarked && (row.Width == 1 || row[0] is not [_, >= '0' and <= '9', ..]);

    /// <summary>For a row that is marked.</summary>
    public bool IsOne(Row row)
    {
        var hasCellsOfARow = row.Width >= width && row.Filled <= width && row.Filled > 1;
        if (!hasCellsOfARow)
        {
            return CouldBeOne(row);
        }

        if (areComments is { } said && CouldBeOne(row))
        {
            return said;
        }

        if (markedItems.Contains(row[0].ToString()))
        {
            return false;
        }

        if (IsPlainlyOne(row))
        {
            return true;
        }

        var isAmongItsLike = row[0][0] == '%' || row.Cells().Skip(1).Any(cell => cell.StartsWith('#'));
        return !CouldBeOne(row) || isAmongItsLike ? false : throw request.Ask(
            row.Line,
            $"Is this line a comment, or is {Words.Quoted(row[0])} a name?",
            Answer.Of(("hash", "comment")),
            Answer.Of(("hash", "name")));
    }
}
