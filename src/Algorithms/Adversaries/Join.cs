using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>Every pair between two ranges of ranks. Ranks count from 1, and a range includes its ends.</summary>
/// <param name="withLast">Null for the last item.</param>
internal sealed class Join(int first, int last, int withFirst, int? withLast, double density) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        int from = withFirst - 1, to = withLast ?? graph.VertexCount;
        for (var item = first - 1; item < last; item++)
        {
            var isInBothRanges = item >= from && item < to;
            if (isInBothRanges)
            {
                // The items before it in its own range have offered it their pair already, and a pair gets one chance.
                graph.AddRandomStar(item, from, Math.Max(from, first - 1), density, random);
                graph.AddRandomStar(item, item + 1, to, density, random);
            }
            else
            {
                graph.AddRandomStar(item, from, to, density, random);
            }
        }
    }

    public double Coverage(int n, double p)
    {
        var to = withLast ?? n;
        double inBoth = Math.Max(0, Math.Min(last, to) - Math.Max(first, withFirst) + 1);
        var pairs = (last - first + 1.0) * (to - withFirst + 1) - inBoth * (inBoth + 1) / 2;
        return density * pairs / (n * (n - 1.0) / 2);
    }

    public string? Objection(int n)
    {
        var lowestRank = Math.Max(Math.Max(first, last), Math.Max(withFirst, withLast ?? n));
        if (lowestRank > n)
        {
            return $"there is no rank {lowestRank} among n = {n} items.";
        }

        if (first > last)
        {
            return $"'first' is {first}, which comes after 'last', {last}.";
        }

        return withFirst > withLast ? $"'with-first' is {withFirst}, which comes after 'with-last', {withLast}." : null;
    }
}
