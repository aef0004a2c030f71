using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Ranking;

/// <summary>Observed rankings, of events of any size.</summary>
internal sealed class SetContest(Rankings rankings) : IContest
{
    public Rankings Rankings { get; private set; } = rankings;

    /// <summary>Ranking r is items[start[r] .. start[r + 1]].</summary>
    public static SetContest Of(int n, int[] start, int[] items, int[] places, double[] counts)
    {
        var builder = new RankingsBuilder(n, TrialMemory.None, counts.Length, items.Length);
        for (var row = 0; row < counts.Length; row++)
        {
            builder.Add(items.AsSpan(start[row]..start[row + 1]), places[row], counts[row], edge: row, counts[row]);
        }

        return new(builder.Build());
    }

    public Components StrongComponents() => MutualWins.Groups(Rankings);

    public Components ConnectedComponents() => MutualWins.GroupsThatMet(Rankings);

    public (double Wins, double Losses)[] Records()
    {
        var records = new (double Wins, double Losses)[Rankings.ItemCount];
        foreach (var (row, items, places) in Rankings.Rows())
        {
            foreach (var (place, item) in items.Index())
            {
                records[item].Wins += place < places ? Rankings.Counts[row] : 0;
                records[item].Losses += place > 0 ? Rankings.Counts[row] : 0;
            }
        }

        return records;
    }

    public IEnumerable<(IContest Part, int[] Items)> Split(Components groups) =>
        MutualWins.Split(Rankings, groups).Select(group => ((IContest)new SetContest(group.Part), group.Items));

    public void KeepOnly(Components groups, int label) =>
        Rankings = MutualWins.Split(Rankings, groups).First(part => groups.Label[part.Items[0]] == label).Part;

    public Fitted Fit(RankOptions options, Compute compute)
    {
        var reweighted = options.IsWeighted ? Reweight(options, compute) : default;
        var (data, method) = (reweighted.Data ?? Rankings, (IRankingEstimator)options.Method);
        if (!options.IsLikelihood)
        {
            return new(method.Fit(data, compute).Scores, EventsOfItems(), Reweighted: reweighted.Weights);
        }

        var fit = method.LeastLoss(data, options.Lambda, compute);
        return new(fit.Scores, EventsOfItems(), fit, method.CovarianceAt(data, fit.Scores, options.Lambda, compute), Reweighted: reweighted.Weights);
    }

    private double[] EventsOfItems()
    {
        var events = new double[Rankings.ItemCount];
        foreach (var (row, items, _) in Rankings.Rows())
        {
            foreach (var item in items.Span)
            {
                events[item] += Rankings.Counts[row];
            }
        }

        return Array.ConvertAll(events, DistinctSets.WithoutRounding);
    }

    /// <summary>All events of the same items share one weight, so that it cannot depend on their results.</summary>
    private (Rankings? Data, Reweighted? Weights) Reweight(RankOptions options, Compute compute)
    {
        var (design, setOfRow) = DistinctSets.Of(Rankings, tellsPlacesApart: false);
        Rankings Under(IWeightedEdges weighted) => (Rankings with { Edges = setOfRow }).WeightedBySets(weighted.Weights, design.Counts, unit: 1);
        var counted = new WeightedSets(design.Sets, design.Counts);
        var best = Reweighted.Of(counted, options, weighted => Under(weighted).IsStronglyConnected(), compute.Cancellation);
        return (Under(best.Result.Edges), best);
    }
}
