using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Ranking;

/// <summary>Observed results, of pairs or of larger events, as the <see cref="Ranker"/> needs them.</summary>
internal interface IContest
{
    /// <summary>The groups within which every item has beaten, and lost to, every other through some chain.</summary>
    Components StrongComponents();

    /// <summary>The groups whose items have met, directly or through others.</summary>
    Components ConnectedComponents();

    (double Wins, double Losses)[] Records();

    /// <summary>Each group that has results within it, as if it were alone.</summary>
    IEnumerable<(IContest Part, int[] Items)> Split(Components groups);

    void KeepOnly(Components groups, int label);

    /// <summary>It may use the results up.</summary>
    Fitted Fit(RankOptions options, Compute compute);
}

/// <param name="Comparisons">For each item, the games or the events that it was in.</param>
internal sealed record Fitted(
    double[] Scores, double[] Comparisons, NewtonFit? Convergence = null, Covariance? Covariance = null,
    HomeAdvantage? Home = null, Reweighted? Reweighted = null);
