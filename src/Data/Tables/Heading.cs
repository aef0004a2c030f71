namespace TopK.Data.Tables;

/// <summary>A header, and the last line that is no data.</summary>
internal sealed record Heading(Header Header, long LastLine, string? Note = null)
{
    /// <summary>Whether the header names items, and not columns of a table.</summary>
    public bool IsMatrix { get; init; }

    public Table Open(TableRequest request, BodyRows rows)
    {
        if (IsMatrix)
        {
            return new(request.File, MatrixRows.Header, new MatrixRows(request, Header, rows), LastLine);
        }

        return request.Options["matrix"] is null
            ? new(request.File, Header, rows, Math.Max(1, LastLine))
            : throw new Place(request.File, 1).Error("This is no matrix. One is square, and its rows are named as its columns are, or not at all.");
    }
}
