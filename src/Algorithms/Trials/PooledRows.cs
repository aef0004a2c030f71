using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Trials;

/// <summary>Observations added up by pair, as built-in estimators take them.</summary>
/// <param name="Graph">Of the pairs that were observed. It is the trial's own wherever that serves, and then shares its weights.</param>
/// <param name="Pairs">A row for each edge of that graph.</param>
/// <param name="PairOfRow">Null where the rows are the pairs.</param>
internal sealed record PooledRows(TrialGraph Graph, Observations Pairs, int[]? PairOfRow = null)
{
    public static PooledRows Of(Observations rows, TrialGraph drawn)
    {
        if (ReferenceEquals(rows.Graph, drawn.Full))
        {
            return new(drawn, rows);
        }

        var (pairs, ofBaseGraph) = PairsInOrder(rows.Graph, drawn);
        var place = pairs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int[] pairOfRow = [.. Enumerable.Range(0, rows.Graph.EdgeCount).Select(row => place[PairAt(rows.Graph, row)])];
        double[] counts = new double[pairs.Count], wins = new double[pairs.Count], ties = new double[pairs.Count];
        foreach (var (row, pair) in pairOfRow.Index())
        {
            var (count, share) = (rows.CountOf(row), rows.Shares[row]);
            var isTurned = rows.Graph.First[row] > rows.Graph.Second[row];
            counts[pair] += count;
            wins[pair] += count * (isTurned ? 1 - share : share);
            ties[pair] += count * rows.TiesOf(row);
        }

        double[] ShareOf(double[] sums) => [.. sums.Zip(counts, (sum, count) => Math.Min(1, sum / count))];
        var graph = GraphOf(pairs, ofBaseGraph, counts, rows.L, drawn);
        return new(graph, new(graph.Counted, rows.L, ShareOf(wins)) { Ties = rows.Ties is null ? null : ShareOf(ties) }, pairOfRow);
    }

    private static (int Low, int High) PairAt(Graph graph, int edge) =>
        (Math.Min(graph.First[edge], graph.Second[edge]), Math.Max(graph.First[edge], graph.Second[edge]));

    private static IEnumerable<(int Low, int High)> PairsOf(Graph graph) => Enumerable.Range(0, graph.EdgeCount).Select(edge => PairAt(graph, edge));

    /// <summary>Those of the drawn graph keep its order, so the base graph's come first.</summary>
    private static (List<(int Low, int High)> Pairs, int OfBaseGraph) PairsInOrder(Graph rows, TrialGraph drawn)
    {
        var observed = PairsOf(rows).ToHashSet();
        return ([.. PairsOf(drawn.Full).Where(observed.Contains).Union(observed.Order())], PairsOf(drawn.Original).Count(observed.Contains));
    }

    private static TrialGraph GraphOf(List<(int Low, int High)> pairs, int ofBaseGraph, double[] counts, int l, TrialGraph drawn)
    {
        if (pairs.Count > 0 && pairs.SequenceEqual(PairsOf(drawn.Full)))
        {
            var factors = counts.Select((count, edge) => count / (drawn.Counts?[edge] ?? 1) / l).Distinct().ToList();
            if (factors is [var factor])
            {
                return drawn.Times(factor);
            }
        }

        var all = new CountedGraph(new(drawn.Full.VertexCount, pairs), counts);
        var original = ofBaseGraph == pairs.Count ? all : new(new(drawn.Full.VertexCount, pairs[..ofBaseGraph]), counts[..ofBaseGraph]);
        return drawn.WithOtherPairs(original, all).Times(1.0 / l);
    }
}
