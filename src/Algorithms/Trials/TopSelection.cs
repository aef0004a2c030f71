namespace TopK.Algorithms.Trials;

internal static class TopSelection
{
    /// <summary>
    /// How many of the items 0 … k − 1 are among the k best scores. Ties are broken at random, because
    /// breaking them by index would score every tie as a success.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static int CountHits(double[] scores, int k, RandomStream random, double tieWidth = 1e-8)
    {
        var cutoff = KthLargest(scores, k);
        int hits = 0, places = k, tied = 0, tiedFromTop = 0;
        for (var item = 0; item < scores.Length; item++)
        {
            var fromTop = item < k ? 1 : 0;
            if (scores[item] > cutoff + tieWidth)
            {
                places--;
                hits += fromTop;
            }
            else if (scores[item] >= cutoff - tieWidth)
            {
                tied++;
                tiedFromTop += fromTop;
            }
        }

        for (; places > 0; places--, tied--)
        {
            if (random.NextBelow(tied) < tiedFromTop)
            {
                hits++;
                tiedFromTop--;
            }
        }

        return hits;
    }

    [MethodImpl(Kernel.Hot)]
    private static double KthLargest(double[] scores, int k)
    {
        // Scores below the worst of any k items cannot matter, which leaves few to sort when the fit is good.
        var floor = Vectors.Extremes(scores.AsSpan(0, k)).Min;
        var contenders = new double[scores.Length];
        var count = 0;
        foreach (var score in scores)
        {
            contenders[count] = score;
            count += score >= floor ? 1 : 0;
        }

        contenders.AsSpan(0, count).Sort();
        return contenders[count - k];
    }
}
