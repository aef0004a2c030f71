using TopK.Studies.Ledger;

namespace TopK.WorkerNode.Code;

/// <summary>Tells another result from another rounding, as under another BLAS. An optimiser can turn the last bit into the fifth digit.</summary>
internal static class WitnessComparison
{
    private const double ShareOfValue = 1e-3, LeastDifference = 1e-6, ShareOfRange = 1e-4;

    private static readonly string[] ContinuousMetrics = ["linf", "l2"];

    /// <summary>Null if they agree. A fit that fails now says nothing: new ones would fail too, and be seen.</summary>
    public static string? Difference(Witness stored, SeriesResults fresh)
    {
        if (fresh.Status[0] >= TrialStatus.Failed)
        {
            return null;
        }

        var series = Witnesses.SeriesOf(stored);
        double[] scores = [.. fresh.Estimates[0].Scores];
        var tieWidth = ShareOfRange * (scores.Max() - scores.Min());
        var roundsOtherwise = !series.Estimator.IsBuiltIn;
        if (stored.Hits != fresh.Hits[0] && !(roundsOtherwise && CouldHave(stored.Hits, scores, series.Cell.K, tieWidth)))
        {
            return $"found {Decimals.Text(stored.Hits)} of the top K, and now finds {Decimals.Text(fresh.Hits[0])}";
        }

        // Rounding decides a tie, and a metric of ranks jumps with it.
        var mayJump = roundsOtherwise && HasTies(scores, tieWidth);
        foreach (var (column, metric) in stored.Metrics.Select(GridKeys.Metric.Model).Index().Where(each => !Metric.IsOfTime(each.Item)))
        {
            var (then, now) = (stored.Values[column], fresh.Values[column]);
            if (!AreClose(then, now) && (!mayJump || ContinuousMetrics.Contains(metric.Identity)))
            {
                return $"had {metric} {Words.Number(then, "G6")}, and now has {Words.Number(now, "G6")}";
            }
        }

        return null;
    }

    private static bool AreClose(double then, double now) => then.Equals(now) || Math.Abs(then - now) <= LeastDifference + (ShareOfValue * Math.Abs(then));

    private static bool HasTies(double[] scores, double width)
    {
        var sorted = scores.Order().ToList();
        return sorted.Zip(sorted.Skip(1)).Any(pair => pair.Second - pair.First <= width);
    }

    /// <summary>Whether some order of the items that are nearly tied for place K finds that many of the true top, which are the first K items.</summary>
    private static bool CouldHave(int hits, double[] scores, int k, double width)
    {
        int HitsIfTopMoves(double by) => scores.Index()
            .OrderByDescending(item => item.Item + (item.Index < k ? by : 0))
            .Take(k)
            .Count(item => item.Index < k);
        return hits >= HitsIfTopMoves(-width) && hits <= HitsIfTopMoves(width);
    }
}
