using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;

namespace TopK.Algorithms.Trials;

/// <summary>All that steps 4 to 6 of a trial depend on, but for the graph and the replicate.</summary>
internal sealed class OutcomeModel
{
    private readonly int comparisons;
    private readonly ILink link;
    private readonly double[] strengths;
    private readonly StreamKey outcomeKey;
    private readonly StreamKey tieKey;
    private readonly StreamKey limitKey;

    /// <param name="own">The score profile, if the catalog does not have it.</param>
    public OutcomeModel(GraphModel graph, OutcomeSetting setting, IScoreProfile? own = null)
    {
        comparisons = setting.Comparisons;
        link = Catalog.Links.Create(setting.Link);
        K = setting.K;
        Truth = (own ?? Catalog.Scores.Create(setting.Scores)).Scores(graph.N, setting.K, (double)setting.Delta);
        strengths = Array.ConvertAll(Truth, PortableMath.Exp);
        Vectors.Center(Truth);
        var key = setting.Identify(graph.Key);
        outcomeKey = key.With("outcomes");
        tieKey = key.With("ties");
        limitKey = key.With("limit");
    }

    public int K { get; }

    /// <summary>L.</summary>
    public int Comparisons => comparisons;

    /// <summary>exp(θ) for each item.</summary>
    public ReadOnlySpan<double> Strengths => strengths;

    /// <summary>The centred true scores.</summary>
    public double[] Truth { get; }

    /// <summary>For each edge, the share of its L comparisons that its first vertex won.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] DrawShares(Graph graph, int replicate, double[]? counts = null)
    {
        var random = outcomeKey.With(replicate).Open();
        var shares = new double[graph.EdgeCount];
        var (wins, lastFirst, lastSecond) = (default(Binomial), 0.0, 0.0);
        for (var edge = 0; edge < shares.Length; edge++)
        {
            var (first, second) = (strengths[graph.First[edge]], strengths[graph.Second[edge]]);
            var trials = counts is null ? comparisons : comparisons * (int)counts[edge];
            if (first != lastFirst || second != lastSecond || counts is not null)
            {
                (wins, lastFirst, lastSecond) = (new Binomial(trials, link.WinChance(first, second)), first, second);
            }

            shares[edge] = (double)wins.Draw(random) / trials;
        }

        return shares;
    }

    public RandomStream TieBreaker(int replicate) => tieKey.With(replicate).Open();

    public StreamKey EstimatorChance(int replicate) => tieKey.With("estimator").With(replicate);

    /// <summary>Takes the place of the outcomes in an estimator's Gaussian limit.</summary>
    public RandomStream LimitNoise(int replicate) => limitKey.With(replicate).Open();
}
