namespace TopK.Data.Formats;

/// <summary>A way in which text is split into cells.</summary>
internal interface IDialect
{
    /// <summary>Splits one line by itself, whatever is wrong with it.</summary>
    void Split(ReadOnlySpan<char> line, Row row);

    IRowSource Open(string file, TextReader text, long firstLine);
}
