using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Trials;

/// <summary>One estimator's answer on one trial, with all that a metric may look at.</summary>
/// <param name="Hits">How many of the true top K it found.</param>
internal sealed record TrialResult(Trial Trial, GraphView View, Estimate Estimate, int Hits)
{
    public PreparedView Weighted => Trial.Graph.View(View);
}

/// <summary>One replicate of one cell. Every estimator sees the same outcomes.</summary>
internal sealed class Trial
{
    private readonly Dictionary<WeightedGraph, Comparisons> observed = new(capacity: 3);
    private readonly BinomialSeries outcomes;
    private bool isDrawn;

    /// <summary>Users' scores and links run here, so that a failure of theirs is the whole trial's, and happens once.</summary>
    /// <param name="lanes">Shared with other trials on this graph, if their work is to be done together.</param>
    public Trial(TrialGraph graph, OutcomeModel model, Compute compute, SideBySide? lanes = null)
    {
        (Graph, Model, Compute, Lanes) = (graph, model, compute, lanes ?? new());
        Truth = model.TruthOf(graph.Replicate);
        outcomes = model.Outcomes(graph.Full, Truth, graph.Replicate);
    }

    public TrialGraph Graph { get; }

    public OutcomeModel Model { get; }

    public Compute Compute { get; }

    public SideBySide Lanes { get; }

    public TrueScores Truth { get; }

    /// <summary>For each edge, the share of its comparisons that its first vertex won. Drawn when first asked for, since theory needs none.</summary>
    public Buffer<double> Shares
    {
        get
        {
            if (!isDrawn)
            {
                Lanes.DrawOutcomes(this);
            }

            return outcomes.Chances;
        }
    }

    /// <summary>For trials of one graph, each from its own stream.</summary>
    public static void DrawTogether(List<Trial> trials)
    {
        var undrawn = trials.FindAll(trial => !trial.isDrawn);
        OutcomeModel.Draw([.. undrawn.Select(trial => trial.outcomes)], trials[0].Graph.Counts);
        undrawn.ForEach(trial => trial.isDrawn = true);
    }

    /// <summary>The paper's Algorithm 1: weigh the edges, fit scores under those weights, and take the K best.</summary>
    public TrialResult Run(IEstimator estimator)
    {
        var weighted = Graph.View(estimator.View);
        var estimate = estimator.Fit(this, weighted);
        return TakeTop(estimator.View, WithTieWidthOfItsScale(estimate));
    }

    /// <summary>The outcomes on some edges, with their weights.</summary>
    public Comparisons Observe(PreparedView view)
    {
        if (!observed.TryGetValue(view.Weighted, out var data))
        {
            data = new(view.Weighted, Shares) { StandIn = Model.StandIn };
            observed[view.Weighted] = data;
        }

        return data;
    }

    public TrialResult TakeTop(GraphView view, Estimate estimate)
    {
        if (!IsFinite(estimate))
        {
            throw new ArithmeticException("The estimator gave a score that is not a finite number.");
        }

        var hits = TopSelection.CountHits(estimate.Scores, Model.K, Model.TieBreaker(Graph.Replicate), estimate.TieWidth);
        return new(this, view, estimate, hits);
    }

    private Estimate WithTieWidthOfItsScale(Estimate estimate)
    {
        var width = Ties.Width(estimate.Scores, estimate.Ridge ?? 0, Model.Revision);
        return width < estimate.TieWidth ? estimate with { TieWidth = width } : estimate;
    }

    /// <summary>Errors square the scores, so on the scale of θ their squares must be finite too.</summary>
    private static bool IsFinite(Estimate estimate)
    {
        if (double.IsFinite(Vectors.Dot(estimate.Scores, estimate.Scores)))
        {
            return true;
        }

        return !estimate.IsOnScoreScale && Array.TrueForAll(estimate.Scores, double.IsFinite);
    }
}
