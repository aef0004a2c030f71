using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;

namespace TopK.Tests.Algorithms;

public class PackingOracleTests
{
    [Theory]
    [InlineData(0.25)]
    [InlineData(0.01)]
    [InlineData(0.001)]
    public void The_oracle_is_within_epsilon_of_the_exact_LP_optimum_and_the_dual_bound_is_above_it(double epsilon)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var graph = new Graph(6, GraphTests.Edges(new ErdosRenyi().Draw(6, 1, Stream(seed), Compute.Serial).Graph).OrderBy(_ => random.Next()).Take(9));
            var limits = new DegreeLimits(new WeightedGraph(graph), random.Next(1, 3));
            var (oracle, prices, weights) = (new PackingOracle(limits, epsilon, Compute.Serial), new DualPrices(limits), new float[9]);

            // The second call starts from the answer to other gains.
            foreach (var spread in new[] { 1, 12 })
            {
                float[] gains = [.. weights.Select(_ => (float)Math.Exp(-spread * random.NextDouble()))];
                var optimum = ExactOptimum(graph, gains, [.. Enumerable.Repeat(limits.Cap, 6)]);

                oracle.Respond(gains, weights);

                ReweighterTests.AssertFeasible(new(graph, Array.ConvertAll(weights, weight => (double)weight)), limits.Cap);
                Assert.InRange(gains.Zip(weights, (gain, weight) => (double)gain * weight).Sum() / optimum, 1 - epsilon, 1 + 1e-9);
                Assert.InRange(prices.Tighten(gains, sweeps: 1) / optimum, 1 - 1e-9, 2);
            }
        }
    }

    /// <summary>With a whole cap the polytope's corners are half-integral, so trying 0, ½ and 1 on every edge is exact.</summary>
    private static double ExactOptimum(Graph graph, float[] gains, double[] room, int edge = 0)
    {
        var best = 0.0;
        for (var weight = 0.0; edge < gains.Length && graph.Edge(edge) is var (a, b) && weight <= Math.Min(1, Math.Min(room[a], room[b])); weight += 0.5)
        {
            (room[a], room[b]) = (room[a] - weight, room[b] - weight);
            best = Math.Max(best, weight * gains[edge] + ExactOptimum(graph, gains, room, edge + 1));
            (room[a], room[b]) = (room[a] + weight, room[b] + weight);
        }

        return best;
    }
}
