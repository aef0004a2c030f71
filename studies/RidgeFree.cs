using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;

// The MLE with no ridge, also where none exists. It fits the large group of items that have all beaten each other through some chain,
// and puts those that only beat that group above it, and those that only lost to it below.
class RidgeFree(string edges = "full") : ICustomEstimator
{
    private const double Far = 1000;

    public EstimatorGraph Graph => Enum.Parse<EstimatorGraph>(edges, ignoreCase: true);

    public double[] Estimate(ComparisonData data)
    {
        var (a, b, share, weight) = (data.A.ToArray(), data.B.ToArray(), data.Share.ToArray(), data.Weight.ToArray());
        var used = Enumerable.Range(0, a.Length).Where(edge => weight[edge] > 0).ToList();
        var wins = used.Where(edge => share[edge] > 0).Select(edge => (Winner: a[edge], Loser: b[edge]))
            .Concat(used.Where(edge => share[edge] < 1).Select(edge => (Winner: b[edge], Loser: a[edge]))).ToList();
        var (beat, lostTo) = (wins.ToLookup(win => win.Winner, win => win.Loser), wins.ToLookup(win => win.Loser, win => win.Winner));

        var centre = Enumerable.Range(0, data.N).MaxBy(item => Math.Min(beat[item].Count(), lostTo[item].Count()));
        var (below, above) = (Reach(centre, beat), Reach(centre, lostTo));
        var place = below.Intersect(above).Order().Index().ToDictionary(each => each.Item, each => each.Index);

        var inner = used.FindAll(edge => place.ContainsKey(a[edge]) && place.ContainsKey(b[edge]));
        var group = new Graph(place.Count, inner.Select(edge => (place[a[edge]], place[b[edge]])));
        var fit = BradleyTerry.Fit(new WeightedGraph(group, [.. inner.Select(edge => weight[edge])]), [.. inner.Select(edge => share[edge])]);

        double Outside(int item) => above.Contains(item) ? Far : below.Contains(item) ? -Far : 0;
        return [.. Enumerable.Range(0, data.N).Select(item => place.TryGetValue(item, out var index) ? fit[index] : Outside(item))];
    }

    private static HashSet<int> Reach(int start, ILookup<int, int> next)
    {
        var (seen, open) = (new HashSet<int> { start }, new Stack<int>([start]));
        while (open.TryPop(out var item))
        {
            foreach (var other in next[item].Where(seen.Add))
            {
                open.Push(other);
            }
        }

        return seen;
    }
}
