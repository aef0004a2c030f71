using TopK.Algorithms.Graphs;
using TopK.Data.Formats;

namespace TopK.Data.Comparisons;

/// <summary>A file of comparisons, added up by pair.</summary>
/// <param name="Counts">For each edge, its comparisons.</param>
/// <param name="Shares">For each edge, the share that its first item won.</param>
/// <param name="Notes">What the user should know about how it was read.</param>
public sealed record ComparisonFile(Graph Graph, double[] Counts, double[] Shares, string[] Names, RowCounts Rows, IReadOnlyList<string> Notes)
{
    public static ComparisonFile Read(string file, Stream stream, ReadOptions options)
    {
        using var table = TableFile.Open(new(file, options, header => UsualLayouts.Of(header, options).Count > 0), stream);
        return new ComparisonReader(table, new LayoutChoice(table, options).Choose(), options).Read();
    }
}
