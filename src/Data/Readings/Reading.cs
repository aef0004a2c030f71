namespace TopK.Data.Readings;

/// <summary>What a table's rows are taken to mean.</summary>
internal sealed record Reading(Layout Layout, ReadOptions Options)
{
    /// <summary>Other outcomes of the same items, which the header suggests as strongly.</summary>
    public IReadOnlyList<Layout> Rivals { get; init; } = [];

    /// <summary>The columns that have no meaning, and that the user has not dismissed.</summary>
    public List<int> FreeColumns(Header header) => [.. header.Columns.Except(Layout.Used).Except(NamedColumns.Listed(header, Options, "ignore"))];
}
