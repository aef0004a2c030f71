using System.Text;
using TopK.Algorithms.Graphs;
using TopK.Data.Tables;

namespace TopK.Data;

/// <summary>A user's graph, with its edges in the order of the file.</summary>
/// <param name="Notes">What the user should know about how it was read.</param>
public sealed record EdgeList(Graph Graph, IReadOnlyList<string> Names, IReadOnlyList<string> Notes)
{
    public static EdgeList Read(string path, Encoding? encoding)
    {
        using var table = Table.Open(
            path, TextInput.OpenFile(path), encoding, header => Ends(header).Count > 0, "An edge list needs a header with the columns a and b.");
        if (Ends(table.Header) is not [var (a, b)])
        {
            throw table.Error("More than one pair of columns could be the edges. Name the right ones a and b, and rename the others.");
        }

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
            table.Header.Count > 2 ? $"Read the columns {Words.Quoted(table.Header[a])} and {Words.Quoted(table.Header[b])}; the others are ignored." : null,
            loops > 0 ? $"Left out {Words.Count(loops, "self-loop")}, which cannot change the gap." : null,
            repeats > 0 ? $"Left out {Words.Count(repeats, "repeat")} of an edge; each edge counts once, in either direction." : null,
            names.Lookalikes(),
        ];
        return edges.Count == 0
            ? throw table.Error("The file has no edge between two different items.")
            : new(new(names.All.Count, edges), names.All, [.. notes.OfType<string>()]);
    }

    private static List<(int, int)> Ends(IReadOnlyList<string> header) =>
        [.. PairColumns.Names(header), .. PairColumns.Among(header, [("source", "target"), ("from", "to"), ("u", "v"), ("i", "j")])];
}
