namespace TopK.Data.Tables;

/// <summary>What a reader looks for in a file.</summary>
/// <param name="HasUsualColumns">Whether a header has all that is needed, given the flags.</param>
internal sealed record TableRequest(string File, ReadOptions Options, Func<Header, bool> HasUsualColumns)
{
    /// <summary>A column's number fits any row, so only flags that match names count here.</summary>
    public bool Recognises(IReadOnlyList<string> cells)
    {
        var header = new Header(cells);
        return Options.SingleColumns.All(flag => header.Find(flag.Name) != Header.Missing) && HasUsualColumns(header);
    }

    public UnclearFileException Ask(long line, string question, params Answer[] answers) => new(new Place(File, line).Error(question).Message, answers);
}
