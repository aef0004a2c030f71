namespace TopK.Algorithms.Estimators;

/// <summary>Ranks by the share of comparisons won, whoever the opponents were. An item that never played stands at one half.</summary>
internal sealed class Borda : IDataEstimator
{
    public GraphView View => GraphView.Full;

    public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute) =>
        new([.. data.Wins.Zip(data.Weighted.Laplacian.Degree, (wins, played) => played > 0 ? wins / played : 0.5)], IsOnScoreScale: false);
}
