using TopK.Studies.Ledger;

namespace TopK.Studies.Merging;

internal sealed record Difference(string What, string First, string Second);

/// <summary>Compares two stored copies of one series, in all that both have recorded.</summary>
internal sealed class FitComparison(SeriesBatch first, SeriesBatch second)
{
    private static readonly (string Name, Func<GraphFacts, int, double> Value)[] GraphColumns =
    [
        ("edges", (graph, trial) => graph.Edges[trial]),
        ("gap", (graph, trial) => graph.Gap[trial]),
        ("max_degree", (graph, trial) => graph.MaxDegree[trial]),
        ("max_weight", (graph, trial) => graph.MaxWeight[trial]),

        // A graph that was not reweighted has none of these.
        ("gap_before", (graph, trial) => graph.GapBefore.ElementAtOrDefault(trial)),
        ("max_degree_before", (graph, trial) => graph.MaxDegreeBefore.ElementAtOrDefault(trial)),
        ("upper_bound", (graph, trial) => graph.UpperBound.ElementAtOrDefault(trial)),
        ("rounds", (graph, trial) => graph.Rounds.ElementAtOrDefault(trial)),
    ];

    private readonly List<(string Name, int InFirst, int InSecond)> sharedColumns =
    [
        .. from left in first.Batch.ColumnsOf(first.Key.Estimator).Index()
           join right in second.Batch.ColumnsOf(second.Key.Estimator).Index() on left.Item equals right.Item
           where !left.Item.IsTiming
           select (left.Item.Column, left.Index, right.Index),
    ];

    /// <param name="replicate">One that has succeeded in both.</param>
    public Difference? DifferenceAt(int replicate)
    {
        if (first.StatusOf(replicate) != second.StatusOf(replicate))
        {
            return new("status", StatusText(first, replicate), StatusText(second, replicate));
        }

        foreach (var (name, inFirst, inSecond) in Numbers(replicate))
        {
            // Unlike ==, this takes NaN for equal to itself.
            if (!inFirst.Equals(inSecond))
            {
                return new(name, inFirst.ToString(CultureInfo.InvariantCulture), inSecond.ToString(CultureInfo.InvariantCulture));
            }
        }

        return null;
    }

    private static string StatusText(SeriesBatch results, int replicate) => results.StatusOf(replicate) == TrialStatus.Ok ? "ok" : "no-mle";

    private IEnumerable<(string Name, double InFirst, double InSecond)> Numbers(int replicate)
    {
        var (firstTrial, secondTrial) = (replicate - first.Batch.From, replicate - second.Batch.From);
        yield return ("items of the top K that were found", first.HitsOf(replicate), second.HitsOf(replicate));
        foreach (var (name, inFirst, inSecond) in sharedColumns)
        {
            yield return (name, first.Columns.ValueOf(inFirst, firstTrial), second.Columns.ValueOf(inSecond, secondTrial));
        }

        if (first.Batch.Recording.HasGraph && second.Batch.Recording.HasGraph)
        {
            foreach (var (name, value) in GraphColumns)
            {
                yield return (name, value(first.Columns.Graph, firstTrial), value(second.Columns.Graph, secondTrial));
            }
        }

        if (first.Batch.Recording.KeepsEstimates && second.Batch.Recording.KeepsEstimates)
        {
            foreach (var (inFirst, inSecond) in first.EstimateOf(replicate).Scores.Zip(second.EstimateOf(replicate).Scores))
            {
                yield return ("an item's estimate", inFirst, inSecond);
            }
        }
    }
}
