namespace TopK.Data.Tables;

/// <summary>The rows of a file in one format.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>What the user should know about how it was read, once it has been.</summary>
    IEnumerable<string> Notes => [];

    /// <summary>Lines that held no data: titles, comments and repeats of the header.</summary>
    long OtherLines => 0;

    /// <summary>Says which columns must have their true cells.</summary>
    void Require(IEnumerable<int> needed)
    {
    }

    /// <summary>Fills the row with the next one, if there is any.</summary>
    bool TryRead(Row row);
}
