using TopK.Algorithms.Ranking;

namespace TopK.Algorithms.Sets;

/// <summary>
/// The variance of the gradient of the broken pairs' loss. The pairs of one ranking depend on each other, so it is not the Hessian.
/// It is taken over rankings that are drawn from the fitted scores: the observed ones would show none for an item with a single race.
/// </summary>
internal sealed class BrokenNoise : IGradientNoise
{
    // An item's standard error is then good to about 2 %.
    private const int DrawsOfAnItem = 1000;

    private readonly Rankings draws;

    // For each item of each draw, its entry of that draw's gradient, times the root of the draw's share.
    private readonly double[] slopes;

    public BrokenNoise(Rankings rankings, double[] scores, CancellationToken cancellation)
    {
        draws = Redrawn(rankings, scores, cancellation);
        (slopes, Diagonal) = (new double[draws.Items.Length], new double[scores.Length]);
        foreach (var (row, start) in Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            var (items, root) = (row.Items, Math.Sqrt(draws.Weights[row.Index]));
            for (var winner = 0; winner < row.Places; winner++)
            {
                for (var loser = winner + 1; loser < items.Length; loser++)
                {
                    var upset = root * PortableMath.Logistic(scores[items[loser]] - scores[items[winner]]);
                    slopes[start + winner] -= upset;
                    slopes[start + loser] += upset;
                }
            }
        }

        for (var entry = 0; entry < slopes.Length; entry++)
        {
            Diagonal[draws.Items[entry]] += slopes[entry] * slopes[entry];
        }
    }

    public double[] Diagonal { get; }

    public double Work => slopes.Length;

    public bool IsSampled => true;

    [MethodImpl(Kernel.Hot)]
    public void Multiply(double[] x, double[] product, Compute compute)
    {
        Array.Clear(product);
        foreach (var (row, start) in Rows())
        {
            var along = 0.0;
            for (var place = 0; place < row.Items.Length; place++)
            {
                along += slopes[start + place] * x[row.Items[place]];
            }

            Add(along, row, start, product);
        }
    }

    public void AddRandomGradient(RandomStream random, double[] sum)
    {
        foreach (var (row, start) in Rows())
        {
            Add(1 - 2 * random.NextBelow(2), row, start, sum);
        }
    }

    private static Rankings Redrawn(Rankings rankings, double[] scores, CancellationToken cancellation)
    {
        var rowsOfItem = new int[scores.Length];
        foreach (var item in rankings.Items.Span)
        {
            rowsOfItem[item]++;
        }

        var (random, redrawn) = (StreamKey.Of(0).Open(), new RankingsBuilder(scores.Length));
        foreach (var (row, items, places) in rankings.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            var repeats = 1 + (DrawsOfAnItem - 1) / items.Min(item => rowsOfItem[item]);
            var variance = rankings.Weights[row] * rankings.Weights[row] / rankings.Counts[row];
            var (order, times) = (items.Span.ToArray(), new double[items.Length]);
            for (var repeat = 0; repeat < repeats; repeat++)
            {
                for (var place = 0; place < order.Length; place++)
                {
                    times[place] = PortableMath.Log(-PortableMath.Log(random.NextUniform())) - scores[order[place]];
                }

                Array.Sort(times, order);
                redrawn.Add(order, places, count: 1, edge: 0, variance / repeats);
            }
        }

        return redrawn.Build();
    }

    private IEnumerable<(RankingRow Row, int Start)> Rows()
    {
        var start = 0;
        foreach (var row in draws.Rows())
        {
            yield return (row, start);
            start += row.Items.Length;
        }
    }

    private void Add(double factor, RankingRow row, int start, double[] sum)
    {
        for (var place = 0; place < row.Items.Length; place++)
        {
            sum[row.Items[place]] += factor * slopes[start + place];
        }
    }
}
