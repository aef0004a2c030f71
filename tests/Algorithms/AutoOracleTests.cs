using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class AutoOracleTests
{
    private static readonly ReweightOptions Auto = new() { Oracle = Oracle.Auto, Seed = 1 };

    [Theory]
    [InlineData("attachment", 3)]
    [InlineData("stars", 10)]
    [InlineData("wheel", 6)]
    [InlineData("path", 1)]
    [InlineData("path", 1.5)]
    [InlineData("band", 3)]
    [InlineData("bipartite", 21)]
    public void It_reaches_the_target_where_greedy_stalls(string shape, double cap)
    {
        var graph = Shape(shape);

        var (greedy, result) = (Reweighter.Reweight(graph, cap, new() { Seed = 1 }, Cancellation), Reweighter.Reweight(graph, cap, Auto, Cancellation));

        Assert.InRange(greedy.Ratio, 0, 0.95);
        Assert.InRange(result.Ratio, 0.95, 1);
        Assert.InRange(greedy.Gap, 0, result.Gap);
        Assert.Equal(Dense.Gap(result.Weighted), result.Gap, 1e-6 * result.Gap);
        ReweighterTests.AssertFeasible(result.Weighted, cap);
    }

    /// <summary>Half on every edge is feasible, and a path's gap is known.</summary>
    [Fact]
    public void Its_bound_holds_on_a_long_path()
    {
        var result = Reweighter.Reweight(Shape("path"), 1, Auto, Cancellation);

        Assert.InRange(1 - Math.Cos(Math.PI / 300), 0, result.UpperBound);
    }

    [Theory]
    [MemberData(nameof(ReweighterTests.ReferenceGraphs), MemberType = typeof(ReweighterTests))]
    public void It_proves_99_percent_of_the_exact_optimum(string name) =>
        Assert.InRange(ReweighterTests.AssertReaches(name, Auto with { Target = 0.99 }, 0.99).Ratio, 0.99, 1);

    [Fact]
    public void It_changes_nothing_that_greedy_gets_right()
    {
        var graph = GraphOf(Reference("graphs/two-blocks.csv"));

        Assert.Equal(
            Reweighter.Reweight(graph, 12, new() { Seed = 1 }, Cancellation).Weighted.Weights.ToArray(),
            Reweighter.Reweight(graph, 12, Auto, Cancellation).Weighted.Weights.ToArray());
    }

    [Fact]
    public void A_study_that_opts_in_is_kept_from_older_workers()
    {
        var study = StudyOf("{revision: 1, trials: 1, reweight: {oracle: auto}, grid: {n: 20, p: 0.5, L: 5, k: 2, delta: 1}}");

        Assert.Equal(2, ReleasedFormat(study));
        Assert.Contains("oracle=auto", Abilities.NeededBy(study));
        Assert.Contains("oracle=auto", Abilities.OfThisRelease);
    }

    private static Graph Shape(string name) => name switch
    {
        "attachment" => PreferentialAttachment(300),
        "stars" => new(300, Enumerable.Range(1, 299).Select(item => (item < 5 ? item - 1 : item % 5, item))),
        "wheel" => new(200, Enumerable.Range(1, 199).Select(item => (0, item)).Concat(Enumerable.Range(1, 198).Select(item => (item, item + 1)))),
        "path" => new(300, Enumerable.Range(0, 299).Select(item => (item, item + 1))),
        "band" => new(300, from item in Enumerable.Range(0, 300) from next in Enumerable.Range(item + 1, 3) where next < 300 select (item, next)),
        _ => new TrialGraph(new(StreamKey.Of(1), 200, 0.053m, name, new()), replicate: 0, Compute.Serial).Full,
    };

    private static Graph PreferentialAttachment(int n)
    {
        var (random, ends, edges) = (new Random(1), new List<int> { 0, 1 }, new List<(int, int)> { (0, 1) });
        for (var item = 2; item < n; item++)
        {
            foreach (var other in random.GetItems(ends.ToArray(), 2).Distinct())
            {
                edges.Add((other, item));
                ends.AddRange([other, item]);
            }
        }

        return new(n, edges);
    }
}
