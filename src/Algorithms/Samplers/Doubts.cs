using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Samplers;

/// <summary>
/// Where the next comparisons should go. A line is drawn halfway between ranks K and K + 1, and both items of a comparison
/// are drawn by their chances of lying on the other side of it.
/// </summary>
internal sealed class Doubts
{
    /// <summary>A normal prior with a standard deviation of 2, under which every item has a score and an error from the start.</summary>
    public const double Ridge = 0.25;

    // A doubt is that chance to this power. At 1, an item with an unlucky start is given up too long, which shows above 95 % recovery.
    // At 1/2, too much goes to items that are all but settled.
    private const double Power = 0.8;

    // Of the largest doubt. An item then has an opponent even if it alone is in doubt.
    private const double LeastDoubt = 1e-9;

    // The normal tail beyond this would underflow.
    private const double MostErrors = 30;

    // For each item, the sum of the doubts before it.
    private readonly double[] upTo;

    /// <param name="curvatures">The diagonal of the loss's Hessian at the scores, without the ridge.</param>
    public Doubts(double[] scores, double[] curvatures, int k, double ridge = Ridge)
    {
        var (lastIn, firstOut) = TopSelection.Boundary(scores, k);
        var line = (lastIn + firstOut) / 2;
        double[] doubts = [.. scores.Zip(curvatures, (score, curvature) => DoubtAt(errors: Math.Abs(score - line) * Math.Sqrt(curvature + ridge)))];
        var most = doubts.Max();
        upTo = new double[doubts.Length + 1];
        for (var item = 0; item < doubts.Length; item++)
        {
            upTo[item + 1] = upTo[item] + doubts[item] / most + LeastDoubt;
        }
    }

    public (int A, int B) DrawPair(RandomStream random)
    {
        var a = ItemAt(random.NextUniform() * upTo[^1]);
        while (true)
        {
            // The first item's own stretch is skipped. Only rounding can still land on it.
            var own = upTo[a + 1] - upTo[a];
            var place = random.NextUniform() * (upTo[^1] - own);
            var b = ItemAt(place < upTo[a] ? place : place + own);
            if (b != a)
            {
                return (a, b);
            }
        }
    }

    /// <summary>So many pairs, added up, with the most frequent first.</summary>
    public List<(int A, int B, int Count)> DrawPairs(int count, RandomStream random, CancellationToken cancellation)
    {
        var counts = new Dictionary<(int Low, int High), int>();
        for (var drawn = 0; drawn < count; drawn++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (a, b) = DrawPair(random);
            var pair = (Math.Min(a, b), Math.Max(a, b));
            counts[pair] = counts.GetValueOrDefault(pair) + 1;
        }

        return [.. counts.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key).Select(pair => (pair.Key.Low, pair.Key.High, pair.Value))];
    }

    private static double DoubtAt(double errors) => PortableMath.Exp(Power * PortableMath.Log(StandardNormal.Cdf(-Math.Min(MostErrors, errors))));

    private int ItemAt(double place)
    {
        var found = Array.BinarySearch(upTo, place);
        return Math.Min(upTo.Length - 2, found < 0 ? ~found - 1 : found);
    }
}
