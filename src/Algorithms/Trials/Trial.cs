using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Trials;

/// <summary>One estimator's answer on one trial, with all that a metric may look at.</summary>
/// <param name="Hits">How many of the true top K it found.</param>
internal sealed record TrialResult(Trial Trial, PreparedView Weighted, Estimate Estimate, int Hits);

/// <summary>One replicate of one cell. Every estimator sees the same outcomes.</summary>
internal sealed class Trial
{
    private readonly Dictionary<WeightedGraph, Comparisons> observed = new(capacity: 3);
    private readonly BinomialSeries outcomes;
    private bool isDrawn;

    /// <summary>Users' scores and links run here, so that a failure of theirs is the whole trial's, and happens once.</summary>
    public Trial(TrialGraph graph, OutcomeModel model, Compute compute)
    {
        (Graph, Model, Compute) = (graph, model, compute);
        Truth = model.TruthOf(graph.Replicate);
        outcomes = model.Outcomes(graph.Full, Truth, graph.Replicate);
    }

    public TrialGraph Graph { get; }

    public OutcomeModel Model { get; }

    public Compute Compute { get; }

    public TrueScores Truth { get; }

    /// <summary>For each edge, the share of its comparisons that its first vertex won. Drawn when first asked for, since theory needs none.</summary>
    public Buffer<double> Shares
    {
        get
        {
            if (!isDrawn)
            {
                DrawShares([this]);
            }

            return outcomes.Chances;
        }
    }

    /// <summary>For trials of one graph, each from its own stream.</summary>
    public static void DrawShares(IEnumerable<Trial> trials)
    {
        Trial[] undrawn = [.. trials.Where(trial => !trial.isDrawn)];
        OutcomeModel.Draw(Array.ConvertAll(undrawn, trial => trial.outcomes), undrawn.FirstOrDefault()?.Graph.Counts);
        Array.ForEach(undrawn, trial => trial.isDrawn = true);
    }

    /// <summary>The paper's Algorithm 1: weigh the edges, fit scores under those weights, and take the K best.</summary>
    public TrialResult Run(IEstimator estimator)
    {
        var weighted = Graph.View(estimator.View);
        var estimate = estimator.Fit(this, weighted);
        return TakeTop(weighted, estimate);
    }

    /// <summary>The outcomes on some edges, with their weights.</summary>
    public Comparisons Observe(PreparedView view) =>
        observed.TryGetValue(view.Weighted, out var data) ? data : observed[view.Weighted] = new(view.Weighted, Shares) { StandIn = Model.StandIn };

    public TrialResult TakeTop(PreparedView weighted, Estimate estimate)
    {
        var scores = estimate.Scores;
        var areFinite = double.IsFinite(Vectors.Dot(scores, scores)) || (!estimate.IsOnScoreScale && Array.TrueForAll(scores, double.IsFinite));
        return areFinite
            ? new(this, weighted, estimate, TopSelection.CountHits(scores, Model.K, Model.TieBreaker(Graph.Replicate), estimate.TieWidth))
            : throw new ArithmeticException("The estimator gave a score that is not a finite number.");
    }
}
