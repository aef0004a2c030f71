using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;

namespace TopK.Tests.Algorithms;

public class ReweighterTests
{
    public static TheoryData<string> ReferenceGraphs => [.. Reference("sdp-optima.csv").Select(row => row["graph"])];

    [Theory]
    [MemberData(nameof(ReferenceGraphs))]
    public void The_default_schedule_reaches_95_percent_of_the_exact_optimum(string name) => AssertReaches(name, new(), 0.95);

    [Theory]
    [MemberData(nameof(ReferenceGraphs))]
    public void The_papers_schedule_runs_its_rounds_and_beats_its_guarantee(string name) =>
        Assert.Equal(525, AssertReaches(name, new() { Schedule = Schedule.Paper }, 0.75).Rounds);

    [Fact]
    public void Under_the_cap_every_weight_stays_one()
    {
        var result = Reweighter.Reweight(GraphOf(Reference("graphs/complete.csv")), 59, cancellation: Cancellation);
        Assert.All(result.Weighted.Weights.ToArray(), weight => Assert.Equal(1, weight));
        Assert.Equal((0, 60, 1), (result.Rounds, Math.Round(result.Gap, 8), result.Ratio));
    }

    [Fact]
    public void The_greedy_oracle_takes_edges_in_order_of_gain()
    {
        var graph = GraphOf(Reference("graphs/hubs.csv"));
        var random = new Random(1);
        var gains = GraphTests.Edges(graph).Select(_ => (float)Math.Exp(-30 * random.NextDouble())).ToArray();
        var (room, expected, actual) = (Enumerable.Repeat(12, 60).ToArray(), new float[gains.Length], new float[gains.Length]);
        foreach (var edge in Enumerable.Range(0, gains.Length).OrderByDescending(edge => gains[edge]))
        {
            if (graph.Edge(edge) is var (a, b) && room[a] > 0 && room[b] > 0)
            {
                (expected[edge], room[a], room[b]) = (1, room[a] - 1, room[b] - 1);
            }
        }

        new GreedyOracle(new(new(graph), 12), Stream(1)).Respond(gains, actual);

        Assert.Equal(expected, actual);
    }

    [Fact]
    public void Rounds_allocate_nothing()
    {
        var limits = new DegreeLimits(new(GraphOf(Reference("graphs/hubs.csv"))), 12);
        long Allocated(int rounds)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(rounds, Reweighter.Reweight(limits, 6.5, new() { Target = 0.99999, MaxRounds = rounds }, Stream(1), Compute.Serial).Rounds);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1);

        // What remains is the growth of a few short lists.
        Assert.InRange((Allocated(1100) - Allocated(100)) / 1000.0, 0, 16);
    }

    internal static void AssertFeasible(WeightedGraph weighted, double cap)
    {
        Assert.All(weighted.Weights.ToArray(), weight => Assert.InRange(weight, 0, 1));
        Assert.All(Dense.Laplacian(weighted).Diagonal(), degree => Assert.InRange(degree, 0, cap));
    }

    private static ReweightResult AssertReaches(string name, ReweightOptions options, double share)
    {
        var known = Reference("sdp-optima.csv").Single(row => row["graph"] == name);

        var result = Reweighter.Reweight(GraphOf(Reference($"graphs/{name}.csv")), known.Number("max_degree"), options, Cancellation);

        AssertFeasible(result.Weighted, known.Number("max_degree"));
        Assert.Equal(Dense.Gap(result.Weighted), result.Gap, 1e-6 * result.Gap);
        Assert.Equal(known.Number("unweighted_gap"), result.GapBefore, 1e-6);
        Assert.InRange(result.Gap / known.Number("optimum"), share, 1 + 1e-6);
        Assert.InRange(result.UpperBound / known.Number("optimum"), 1 - 1e-6, 1 / share);
        return result;
    }
}
