using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Estimators;

/// <summary>Ranks by the share of comparisons won, whoever the opponents were. An item that never played stands at one half.</summary>
internal sealed class Borda : IDataEstimator, IRankingEstimator
{
    public GraphView View => GraphView.Full;

    public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute) =>
        ShareWon(data.Wins, data.Weighted.Laplacian.Degree);

    /// <summary>An item wins the share of a set's other items that it beat. Among the unranked rest, each is half a win.</summary>
    public Estimate Fit(Rankings data, Compute compute)
    {
        double[] wins = new double[data.ItemCount], played = new double[data.ItemCount];
        foreach (var (row, items, places) in data.Rows())
        {
            for (var place = 0; place < items.Length; place++)
            {
                var beaten = place < places ? items.Length - 1 - place : (items.Length - 1 - places) / 2.0;
                wins[items[place]] += data.Weights[row] * beaten / (items.Length - 1);
                played[items[place]] += data.Weights[row];
            }
        }

        return ShareWon(wins, played);
    }

    private static Estimate ShareWon(double[] allWins, double[] allPlayed) =>
        new([.. allWins.Zip(allPlayed, (wins, played) => played > 0 ? wins / played : 0.5)], IsOnScoreScale: false);
}
