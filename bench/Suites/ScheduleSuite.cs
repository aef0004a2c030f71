using MathNet.Numerics.Statistics;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>The L that the default schedule needs for 90 % exact recovery, over that of `paper`: in the Gaussian limit, on the same graphs and noise.</summary>
internal static class ScheduleSuite
{
    private const int N = 200, K = 10, Graphs = 40, Draws = 40;

    private static readonly string[] Estimators = ["weighted-mle-theory", "weighted-rank-centrality-theory"];
    private static readonly string[] Profiles = ["two-level", "linear:kappa=1000", "three-level:kappa=1000", "leaders:count=5:kappa=1000"];
    private static readonly string[] Kinds = ["none", "two-cliques", "clusters", "non-uniform", "hubs", "band", "bipartite", "spectral"];

    private static readonly string[] Joins =
        ["join:last=10:with-first=161", "join:first=11:with-first=101", "join:last=5", "join:last=5:with-first=6:with-last=20", "join:last=100:with-first=101"];

    public static void Run(Workbench _)
    {
        Header("Adversary", "p", "`paper`", "Revision 1", "Its MLE, rank centrality", "Default", "Its MLE, rank centrality");
        var settings = Joins.Concat(Kinds).SelectMany(adversary => new[] { (adversary, 0.06m), (adversary, 0.12m) });
        foreach (var (adversary, p) in settings.Prepend(("two-cliques", 0.25m)))
        {
            var paper = Measure(adversary, p, new() { Schedule = Schedule.Paper });
            var (first, latest) = (Measure(adversary, p, new() { Revision = 1 }), Measure(adversary, p, new()));
            Row($"`{adversary}` | {p} | {paper.Cost} | {first.Cost} | {first.WorstOver(paper)} | {latest.Cost} | {latest.WorstOver(paper)}");
        }
    }

    private static Needs Measure(string adversary, decimal p, ReweightOptions options)
    {
        var model = new GraphModel(StreamKey.Of(1), N, p, adversary, options);
        var graphs = Enumerable.Range(0, Graphs).Select(replicate => new TrialGraph(model, replicate, Compute.Serial)).ToList();
        var solves = graphs.ConvertAll(graph => Clock(() => graph.View(GraphView.Reweighted).Reweighting!));
        var comparisons = Estimators.Select(estimator => Profiles.Select(profile => Needed(model, graphs, estimator, profile)).ToArray());
        return new(Median(solves, solve => solve.Seconds).Seconds, solves.Average(solve => solve.Result.Rounds), [.. comparisons]);
    }

    /// <summary>Each L has noise of its own, which serves as one more draw.</summary>
    private static double Needed(GraphModel model, List<TrialGraph> graphs, string estimator, string profile)
    {
        var least =
            from comparisons in Enumerable.Range(1, Draws)
            let outcomes = new OutcomeModel(model, new(comparisons, 0.3m, K, profile))
            from graph in graphs
            where graph.View(GraphView.Full).Weighted.Laplacian.IsConnected()
            let trial = new Trial(graph, outcomes, Compute.Serial)
            select comparisons * LeastMultiple(trial.Truth.Centred, trial.Run(Catalog.Estimators.Create(estimator)).Estimate.Scores);
        return least.Quantile(0.9);
    }

    /// <summary>Errors fall as the root of L, so one draw tells the multiple of its L from which no pair across place K is inverted.</summary>
    private static double LeastMultiple(double[] truth, double[] estimate)
    {
        var worst = 0.0;
        for (var inside = 0; inside < K; inside++)
        {
            for (var outside = K; outside < N; outside++)
            {
                worst = Math.Max(worst, 1 - (estimate[inside] - estimate[outside]) / (truth[inside] - truth[outside]));
            }
        }

        return worst * worst;
    }

    /// <param name="Comparisons">By estimator and score profile.</param>
    private sealed record Needs(double Seconds, double Rounds, double[][] Comparisons)
    {
        public string Cost => string.Create(CultureInfo.InvariantCulture, $"{1000 * Seconds:F1} ms, {Rounds:0.#} rounds");

        public string WorstOver(Needs other) => string.Join(
            ", ", Comparisons.Zip(other.Comparisons, (own, others) => own.Zip(others, (a, b) => a / b).Max().ToString("F2", CultureInfo.InvariantCulture)));
    }
}
