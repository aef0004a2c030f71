namespace TopK.Algorithms.Trials;

/// <summary>Turns half of so many comparisons in favour of rank K + 1, and then the other half against rank K.</summary>
internal sealed class RiggedOutcomes(int count) : IOutcomes
{
    public bool NeedsTop => true;

    public Observations Change(Observations honest, TrueScores truth, int k, RandomStream random)
    {
        var rigged = honest with { Shares = honest.Shares.Span.ToArray() };
        Reverse(rigged, item: k, reversesWins: false, random);
        Reverse(rigged, item: k - 1, reversesWins: true, random);
        return rigged;
    }

    /// <summary>Picks among all of an item's wins, or all its losses, without replacement.</summary>
    private void Reverse(Observations data, int item, bool reversesWins, RandomStream random)
    {
        var graph = data.Graph;
        int[] rows = [.. Enumerable.Range(0, graph.EdgeCount).Where(row => graph.First[row] == item || graph.Second[row] == item)];
        bool FirstLoses(int row) => (graph.First[row] == item) == reversesWins;
        var left = Array.ConvertAll(rows, row => (long)Wins(data, row, ofFirst: FirstLoses(row)));
        var total = left.Sum();
        for (var reversed = 0; reversed < count / 2 && total > 0; reversed++, total--)
        {
            var (place, pick) = (0, (long)Math.BigMul(random.NextBits(), (ulong)total, out _));
            while (pick >= left[place])
            {
                pick -= left[place++];
            }

            left[place]--;
            var (row, comparisons) = (rows[place], data.CountOf(rows[place]));
            var winsOfFirst = Wins(data, row, ofFirst: true) + (FirstLoses(row) ? -1 : 1);
            data.Shares[row] = (winsOfFirst + Math.Round(data.TiesOf(row) * comparisons) / 2) / comparisons;
        }
    }

    private static double Wins(Observations data, int row, bool ofFirst) =>
        Math.Round(((ofFirst ? data.Shares[row] : 1 - data.Shares[row]) - data.TiesOf(row) / 2) * data.CountOf(row));
}
