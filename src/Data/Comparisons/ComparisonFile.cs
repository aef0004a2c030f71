using TopK.Algorithms.Graphs;
using TopK.Data.Formats;

namespace TopK.Data.Comparisons;

/// <summary>A file of comparisons, added up by pair.</summary>
/// <param name="Counts">For each edge, its comparisons.</param>
/// <param name="Shares">For each edge, the share that its first item won.</param>
/// <param name="Notes">What the user should know about how it was read.</param>
public sealed record ComparisonFile(Graph Graph, double[] Counts, double[] Shares, string[] Names, RowCounts Rows, IReadOnlyList<string> Notes)
{
    /// <summary>For each edge, 1 if its first item was at home, −1 if its second was, or 0.</summary>
    public sbyte[]? Venues { get; init; }

    /// <summary>Null unless some event has more than two entrants. If one has, all are here, and the graph has no edges.</summary>
    public RankedEvents? Events { get; init; }

    /// <summary>The flags that were given, and those that the rows proved.</summary>
    public required Answer Flags { get; init; }

    /// <param name="keepsVenues">Whether a pair's games at each home, and on neutral ground, get an edge each.</param>
    /// <param name="mayBeGraph">Whether the caller takes a file with no usual outcomes as a bare graph.</param>
    public static ComparisonFile Read(string file, Stream stream, ReadOptions options, bool keepsVenues = false, bool mayBeGraph = false)
    {
        var hasRowForEachSide = options["event"] is not null;
        using var table = TableFile.Open(new(file, options, header => hasRowForEachSide || UsualLayouts.Of(header, options).Count > 0), stream);
        if (table.PrefLib is { } prefLib)
        {
            return keepsVenues
                ? throw new Place(table.File, null).Error("This is a PrefLib file, for which --home has no meaning: its orders have no home side.")
                : new PrefLibOrders(table, prefLib, options).ReadRankings();
        }

        if (!hasRowForEachSide)
        {
            // The rows cannot prove which side is at home.
            var reading = new LayoutChoice(table, options).Choose(takesProofs: !mayBeGraph && !keepsVenues);
            return new ComparisonReader(table, reading, keepsVenues).Read();
        }

        if (!options.NamesOutcome)
        {
            throw new ColumnQuestion(table, options).AskForResultOfEntrants();
        }

        return PairsOrRaces.Read(table, options, keepsVenues);
    }

    /// <summary>The file's spelling of a name that a user typed.</summary>
    public string FindItem(string typed) => Array.Find(Names, name => name == typed)
        ?? Array.Find(Names, name => Spelling.Canonical(name).SequenceEqual(Spelling.Canonical(typed)))
        ?? throw new BadInputException($"There is no item {Words.Quoted(typed)}. Did you mean {Words.Quoted(Words.Nearest(typed, Names))}?");
}
