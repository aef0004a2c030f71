using TopK.Algorithms.Estimators;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Sets;

/// <summary>Rank centrality on rankings, the Luce spectral method: each loser of a choice moves to its winner at the rate 1/size.</summary>
internal sealed class LuceWalk(Rankings rankings)
{
    private readonly double[] losses = Losses(rankings);
    private readonly double[] inflow = new double[rankings.ItemCount];

    public double[] Stationary(Compute compute)
    {
        var distribution = new StationaryDistribution(losses);
        foreach (var (kind, mass, output, _) in distribution.Solve(proof: null))
        {
            compute.Cancellation.ThrowIfCancellationRequested();
            FindInflow(mass);
            for (var item = 0; item < mass.Length; item++)
            {
                // A sweep moves all items at once, and so only halfway, or it could swing for ever.
                output[item] = kind == PassKind.Sweep ? (mass[item] + inflow[item] / losses[item]) / 2 : mass[item] * losses[item] - inflow[item];
            }
        }

        return distribution.Mass;
    }

    [MethodImpl(Kernel.Hot)]
    private static double[] Losses(Rankings rankings)
    {
        var losses = new double[rankings.ItemCount];
        foreach (var (row, items, places) in rankings.Rows())
        {
            var rate = 0.0;
            for (var place = 1; place < items.Length; place++)
            {
                rate += place <= places ? rankings.Weights[row] / (items.Length - place + 1) : 0;
                losses[items[place]] += rate;
            }
        }

        return losses;
    }

    [MethodImpl(Kernel.Hot)]
    private void FindInflow(double[] mass)
    {
        Array.Clear(inflow);
        foreach (var run in rankings.Runs)
        {
            for (var row = 0; row < run.Rows; row++)
            {
                var items = rankings.Items.Span.Slice(run.FirstItem + row * run.Size, run.Size);
                var (weight, later) = (rankings.Weights[run.FirstRow + row], 0.0);
                for (var place = items.Length - 2; place >= 0; place--)
                {
                    later += mass[items[place + 1]];
                    if (place < run.Places)
                    {
                        inflow[items[place]] += weight / (items.Length - place) * later;
                    }
                }
            }
        }
    }
}
