using TopK.Algorithms.Graphs;
using TopK.Data.Formats;

namespace TopK.Data;

/// <summary>A user's graph, with its edges in the order of the file.</summary>
/// <param name="Notes">What the user should know about how it was read.</param>
public sealed record EdgeList(Graph Graph, IReadOnlyList<string> Names, IReadOnlyList<string> Notes)
{
    public static EdgeList Read(string file, Stream stream, ReadOptions options)
    {
        using var table = TableFile.Open(new(file, options, header => EdgeColumns.Usual(header, options).Count > 0), stream);
        var (a, b) = EdgeColumns.Choose(table, options);
        table.Require([a, b]);
        var (names, seen, edges) = (new ItemNames(table), new HashSet<(int, int)>(), new List<(int, int)>());
        long loops = 0, repeats = 0;
        while (table.Read())
        {
            var (first, second) = (names.Number(a), names.Number(b));
            if (first == second)
            {
                loops++;
            }
            else if (seen.Add((Math.Min(first, second), Math.Max(first, second))))
            {
                edges.Add((first, second));
            }
            else
            {
                repeats++;
            }
        }

        string?[] notes =
        [
            table.DescribeIgnored([a, b]) is { } ignored ? $"Read {table.Header.Describe(a)} and {table.Header.Describe(b)}. {ignored}" : null,
            table.OtherLines > 0 ? $"Skipped {Words.Count(table.OtherLines, "line")} of titles or comments." : null,
            .. table.Notes,
            loops > 0 ? $"Left out {Words.Count(loops, "self-loop")}, which cannot change the gap." : null,
            repeats > 0 ? $"Left out {Words.Count(repeats, "repeat")} of an edge; each edge counts once, in either direction." : null,
            .. names.Notes(),
        ];
        return edges.Count == 0
            ? throw table.Error("The file has no edge between two different items.")
            : new(new(names.Count, edges), names.All(), [.. notes.OfType<string>()]);
    }
}
