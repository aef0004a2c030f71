using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Sets;

/// <summary>Consecutive rankings of one size, with equally many places seen.</summary>
internal readonly record struct RankingRun(int FirstRow, int Rows, int FirstItem, int Size, int Places);

/// <summary>One ranking, best first. The items after its <paramref name="Places"/> are the unranked rest, whose order means nothing.</summary>
internal readonly record struct RankingRow(int Index, Buffer<int> Items, int Places);

/// <summary>What an estimator sees of sets: rankings, each with how often it was seen and with its weight in the loss.</summary>
/// <param name="Runs">Rankings of one shape lie together, so that kernels can take four at a time.</param>
/// <param name="Edges">For each ranking, the set that it ranks.</param>
internal sealed record Rankings(int ItemCount, RankingRun[] Runs, Buffer<int> Items, Buffer<double> Counts, Buffer<int> Edges) : IComparisons
{
    /// <summary>All positive.</summary>
    public Buffer<double> Weights { get; init; } = Counts;

    public StandIn StandIn { get; init; } = new(Revisions.Latest, Comparisons: 1);

    public int RowCount => Counts.Length;

    public IEnumerable<RankingRow> Rows()
    {
        foreach (var run in Runs)
        {
            for (var row = 0; row < run.Rows; row++)
            {
                yield return new(run.FirstRow + row, Items.Slice(run.FirstItem + row * run.Size, run.Size), run.Places);
            }
        }
    }

    public bool IsStronglyConnected() => MutualWins.AreOneGroup(this);

    /// <summary>Leaves out the rankings whose weight is 0.</summary>
    public Rankings Weighted(Buffer<double> weights)
    {
        if (!weights.Span.Contains(0))
        {
            return this with { Weights = weights };
        }

        var kept = new RankingsBuilder(ItemCount);
        foreach (var row in Rows().Where(row => weights[row.Index] > 0))
        {
            kept.Add(row.Items, row.Places, Counts[row.Index], Edges[row.Index], weights[row.Index]);
        }

        return kept.Build() with { StandIn = StandIn };
    }

    /// <summary>A set's weight is shared among its rankings by their counts.</summary>
    /// <param name="seen">For each set, the sum of those counts, in units of <paramref name="unit"/>.</param>
    public Rankings WeightedBySets(ReadOnlySpan<double> weights, ReadOnlySpan<double> seen, double unit)
    {
        var own = new double[RowCount];
        for (var row = 0; row < own.Length; row++)
        {
            own[row] = weights[Edges[row]] / seen[Edges[row]] * (Counts[row] / unit);
        }

        return Weighted(own);
    }
}
