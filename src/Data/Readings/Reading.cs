namespace TopK.Data.Readings;

/// <summary>Who proposed a reading, which decides how much evidence it takes to doubt it.</summary>
internal enum Proposer
{
    /// <summary>Flags name its outcome.</summary>
    User,

    /// <summary>Its columns have usual names.</summary>
    Header,

    /// <summary>Only its cells suggest it.</summary>
    Guess,
}

/// <summary>One candidate for what a table's rows mean.</summary>
internal sealed record Reading(Layout Layout, ReadOptions Options, Proposer Proposer)
{
    /// <summary>Other outcomes of the same items, which the header suggests as strongly.</summary>
    public IReadOnlyList<Layout> Rivals { get; init; } = [];

    /// <summary>The columns that have no meaning, and that the user has not dismissed.</summary>
    public List<int> FreeColumns(Header header) => [.. header.Columns.Except(Layout.Used).Except(NamedColumns.Listed(header, Options, "ignore"))];

    /// <summary>Tries it on the sample. Returns what stops it there, if anything does.</summary>
    public BadInputException? Rehearse(Table table)
    {
        try
        {
            new ComparisonReader(table.Rehearsal(), this).Read();
            return null;
        }
        catch (BadInputException obstacle)
        {
            return obstacle;
        }
    }

    /// <summary>A question that only refines it is a step on the way.</summary>
    public bool Passes(Table table) => Rehearse(table) is null or UnclearFileException { Refutes: false };
}
