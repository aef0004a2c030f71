using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Metrics;

/// <summary>Kendall's τ-b, in time n log n.</summary>
internal static class Kendall
{
    /// <summary>(concordant − discordant) / √(pairs that the estimate orders · pairs that the truth orders). NaN if either orders none.</summary>
    public static double Tau(TrialResult result) => Tau(result.Estimate.Scores, result.Estimate.TieWidth, result.Trial.Truth.Centred);

    public static double Tau(double[] estimate, double tieWidth, double[] truth)
    {
        var (ranks, trueRanks) = (Ranks(estimate, tieWidth), Ranks(truth, tieWidth: 0));
        var truthBelow = new RankCounts(ranks.Length);
        long surplus = 0, passed = 0;

        // Items with one true score are compared with all below them before any of them is counted.
        foreach (var level in Enumerable.Range(0, ranks.Length).GroupBy(item => trueRanks[item], item => ranks[item]).OrderBy(level => level.Key))
        {
            foreach (var rank in level)
            {
                surplus += truthBelow.Below(rank) - (passed - truthBelow.Below(rank + 1));
            }

            foreach (var rank in level)
            {
                truthBelow.Add(rank);
                passed++;
            }
        }

        return surplus / Math.Sqrt(OrderedPairs(ranks) * OrderedPairs(trueRanks));
    }

    /// <summary>From 0. A score within the width of the one below it shares that one's rank.</summary>
    private static int[] Ranks(double[] scores, double tieWidth)
    {
        int[] order = [.. Enumerable.Range(0, scores.Length)], ranks = new int[scores.Length];
        double[] sorted = [.. scores];
        Array.Sort(sorted, order);
        for (var place = 1; place < order.Length; place++)
        {
            ranks[order[place]] = ranks[order[place - 1]] + (sorted[place] - sorted[place - 1] > tieWidth ? 1 : 0);
        }

        return ranks;
    }

    private static double OrderedPairs(int[] ranks) => ranks.CountBy(rank => rank).Sum(tied => (long)tied.Value * (ranks.Length - tied.Value)) / 2.0;

    /// <summary>A Fenwick tree.</summary>
    private sealed class RankCounts(int size)
    {
        private readonly int[] sums = new int[size + 1];

        public void Add(int rank)
        {
            for (var node = rank + 1; node < sums.Length; node += node & -node)
            {
                sums[node]++;
            }
        }

        public int Below(int rank)
        {
            var count = 0;
            for (var node = rank; node > 0; node -= node & -node)
            {
                count += sums[node];
            }

            return count;
        }
    }
}
