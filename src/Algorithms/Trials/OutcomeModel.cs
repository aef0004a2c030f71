using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;

namespace TopK.Algorithms.Trials;

/// <summary>All that steps 4 to 6 of a trial depend on, but for the graph and the replicate.</summary>
internal sealed class OutcomeModel
{
    private readonly int comparisons;
    private readonly ILink link;
    private readonly Func<int, TrueScores> draw;
    private readonly TrueScores? fixedTruth;
    private readonly StreamKey outcomeKey;
    private readonly StreamKey tieKey;
    private readonly StreamKey limitKey;

    /// <param name="own">The score profile, if the catalog does not have it. Likewise the link.</param>
    public OutcomeModel(GraphModel graph, OutcomeSetting setting, IScoreProfile? own = null, ILink? ownLink = null)
    {
        comparisons = setting.Comparisons;
        link = ownLink ?? Catalog.Links.Create(setting.Link);
        K = setting.K;
        Revision = graph.Reweighting.Revision;
        var (profile, scoresKey) = (own ?? Catalog.Scores.Create(setting.Scores), graph.ScoresKey.With(setting.Scores));
        draw = replicate => new(profile.Scores(graph.N, setting.K, (double)setting.Delta, scoresKey.With(replicate).Open()));
        fixedTruth = profile.IsRandom ? null : draw(0);
        var key = setting.Identify(graph.Key);
        outcomeKey = key.With("outcomes");
        tieKey = key.With("ties");
        limitKey = key.With("limit");
    }

    public int K { get; }

    /// <summary>Of the numerics.</summary>
    public int Revision { get; }

    public StandIn StandIn => new(Revision, comparisons);

    /// <summary>L.</summary>
    public int Comparisons => comparisons;

    /// <summary>Replaces each edge's chance with the share of its comparisons that its first vertex won, for several cells of one graph.</summary>
    /// <param name="counts">Of a real graph, the multiple of L that each edge has.</param>
    public static void Draw(BinomialSeries[] all, double[]? counts)
    {
        var (ofFewTrials, waiting) = (new BinomialSeries[all.Length], 0);
        foreach (var series in all)
        {
            if (counts is not null)
            {
                DrawCounted(series, counts);
            }
            else if (series.Trials > Binomial.WordBits)
            {
                RejectionBinomials.Draw(series);
            }
            else if (all.Length == 1 || SeemsEven(series.Chances))
            {
                BitwiseBinomials.DrawAlone(series);
            }
            else
            {
                ofFewTrials[waiting++] = series;
            }
        }

        for (var first = 0; first < waiting; first += Vector256<ulong>.Count)
        {
            BitwiseBinomials.Draw(ofFewTrials.AsSpan(first, Math.Min(Vector256<ulong>.Count, waiting - first)));
        }
    }

    public TrueScores TruthOf(int replicate) => fixedTruth ?? draw(replicate);

    /// <summary>Each edge's chance, and the stream to draw its outcomes from.</summary>
    public BinomialSeries Outcomes(Graph graph, TrueScores scores, int replicate)
    {
        var chances = graph.Memory.Doubles(graph.EdgeCount);
        link.WinChances(graph, scores, chances);
        return new(chances, comparisons, outcomeKey.With(replicate).Open());
    }

    public RandomStream TieBreaker(int replicate) => tieKey.With(replicate).Open();

    public StreamKey EstimatorChance(int replicate) => tieKey.With("estimator").With(replicate);

    /// <summary>Takes the place of the outcomes in an estimator's Gaussian limit.</summary>
    public RandomStream LimitNoise(int replicate) => limitKey.With(replicate).Open();

    /// <summary>As under two-level scores. A wrong guess costs only time.</summary>
    private static bool SeemsEven(ReadOnlySpan<double> chances) => !chances.IsEmpty && chances[chances.Length / 2] == 0.5 && chances[^1] == 0.5;

    [MethodImpl(Kernel.Hot)]
    private static void DrawCounted(BinomialSeries series, double[] counts)
    {
        for (var edge = 0; edge < counts.Length; edge++)
        {
            var trials = series.Trials * (int)counts[edge];
            series.Chances[edge] = (double)new Binomial(trials, series.Chances[edge]).Draw(series.Random) / trials;
        }
    }
}
