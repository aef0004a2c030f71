using TopK.Algorithms.Estimators;

namespace TopK.Algorithms.Trials;

internal static class TopSelection
{
    /// <summary>
    /// How many of the items 0 … k − 1 are among the k best scores. Ties are broken at random, because
    /// breaking them by index would score every tie as a success.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static int CountHits(double[] scores, int k, RandomStream random, double tieWidth = Ties.UsualWidth)
    {
        var cutoff = Boundary(scores, k).Last;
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

    /// <summary>The k-th largest score, and the one after it.</summary>
    [MethodImpl(Kernel.Hot)]
    public static (double Last, double Next) Boundary(ReadOnlySpan<double> scores, int k)
    {
        // The k + 1 largest so far, as a heap with the least on top. The true top come first, so few others enter.
        Span<double> largest = k < 256 ? stackalloc double[k + 3] : new double[k + 3];
        largest.Fill(double.NegativeInfinity);
        largest[(k + 1)..].Fill(double.PositiveInfinity);
        foreach (var score in scores)
        {
            if (score > largest[0])
            {
                ReplaceLeast(largest, k + 1, score);
            }
        }

        return (Math.Min(largest[1], largest[2]), largest[0]);
    }

    [MethodImpl(Kernel.Inline)]
    private static void ReplaceLeast(Span<double> heap, int count, double value)
    {
        var place = 0;
        for (var child = 1; child < count; (place, child) = (child, 2 * child + 1))
        {
            child += heap[child + 1] < heap[child] ? 1 : 0;
            if (heap[child] >= value)
            {
                break;
            }

            heap[place] = heap[child];
        }

        heap[place] = value;
    }
}
