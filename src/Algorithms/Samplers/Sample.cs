using TopK.Algorithms.Custom;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Sets;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Samplers;

/// <summary>What a sampler has added to a trial. Its pairs come after the adversary's, as edges of their own.</summary>
/// <param name="Answer">Its own, in the items' true order.</param>
internal sealed record Sample(TrialGraph Graph, Observations Rows, int Comparisons, double[]? Answer)
{
    /// <param name="honest">The outcomes of the graph's pairs.</param>
    public static Sample Run(ISampler sampler, Trial trial, Observations honest)
    {
        var (graph, model) = (trial.Graph, trial.Model);
        var seen = graph.HasSets
            ? BrokenPairs.Of(new TrialRankings(trial, graph, honest).In(GraphView.Full), trial.Compute.Cancellation).AsRows(honest.L)
            : honest;
        var arena = new Arena(trial, seen, model.Budget, model.SamplerChance(graph.Replicate));
        var answer = sampler.Run(arena);
        var rows = arena.After(honest);
        var inTrueOrder = answer is null ? null : Array.ConvertAll(graph.Aliases, alias => answer[alias]);
        return new(graph.WithSampled(rows.Rows), rows, arena.Budget - arena.Left, inTrueOrder);
    }
}

/// <summary>The estimator <c>sampler</c>.</summary>
internal sealed class SamplersAnswer : IEstimator
{
    public GraphView View => GraphView.Full;

    public Estimate Fit(Trial trial, PreparedView weighted) => FitSets(trial);

    public Estimate FitSets(Trial trial) => trial.Sample?.Answer is { } answer
        ? new(answer, IsOnScoreScale: false) { TieWidth = 0 }
        : throw new CustomModelException("The sampler returned no answer. If its budget ended it, let it return while some is left.");
}
