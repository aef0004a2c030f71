using MathNet.Numerics.LinearAlgebra;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;

namespace TopK.Tests.Algorithms;

/// <summary>Where no MLE exists, each group of mutual wins is ranked by the estimator's own method, and only the groups' means feel a ridge.</summary>
public class StandInTests
{
    [Theory]
    [InlineData("mle", false)]
    [InlineData("mle", true)]
    [InlineData("rank-centrality", false)]
    [InlineData("rank-centrality", true)]
    public void Each_group_has_its_own_dense_fit_and_the_means_balance_the_ridge(string name, bool isWeighted)
    {
        var withSeveralGroups = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var comparisons = new[] { 1, 2, 5, 40, 1_000_000_000 }[seed % 5];
            var data = SparseData(new(seed), comparisons, isWeighted);
            var groups = GroupsByClosure(data);

            var estimate = ((IDataEstimator)Catalog.Estimators.Create(name)).Fit(data, new(data.Weighted), Compute.Serial);

            Assert.Equal(groups.Count == 1, estimate.Exists);
            foreach (var group in groups.Where(group => group.Length > 1))
            {
                var (weighted, shares) = Within(group, data);
                var own = name == "mle" ? Dense.Mle(weighted, shares) : EstimatorTests.LogStationary(weighted, shares);
                var mean = group.Average(item => estimate.Scores[item]);
                Dense.AssertClose(own, [.. group.Select(item => estimate.Scores[item] - mean)], 1e-5);
            }

            Assert.All(groups, group => AssertBalanced(group, data, estimate.Scores, 0.01 / comparisons));
            withSeveralGroups += groups.Count(group => group.Length > 1) > 1 ? 1 : 0;
        }

        Assert.InRange(withSeveralGroups, 30, 150);
    }

    [Fact]
    public void A_long_chain_of_sweeps_is_put_in_order()
    {
        const int N = 3000;
        var chain = new WeightedGraph(new(N, Enumerable.Range(1, N - 1).Select(item => (item - 1, item))));
        foreach (var comparisons in new[] { 1, 1_000_000_000 })
        {
            var data = new Comparisons(chain, Enumerable.Repeat(1.0, N - 1).ToArray()) { StandIn = new(Revisions.Latest, comparisons) };

            var scores = ((IDataEstimator)Catalog.Estimators.Create("mle")).Fit(data, new(chain), Compute.Serial).Scores;

            Assert.All(Enumerable.Range(0, 5), item => Assert.True(scores[item] > scores[item + 1]));
            Assert.All([0, 1, N / 3], item => AssertBalanced([item], data, scores, 0.01 / comparisons));
        }
    }

    [Fact]
    public void Recovery_matches_the_independent_one() => ReferenceStudies.AssertMet("stand-ins.csv", trials: 600);

    [Fact]
    public void One_item_that_never_wins_does_not_turn_rank_centrality_into_the_MLE()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("m.cs", """
            class FiveLeaders(double last = 0) : ICustomScores
            {
                public double[] Scores(int n, int k, double delta) =>
                    [.. Enumerable.Range(0, n).Select(item => item < 5 ? Math.Log(1000) : item < k ? delta : item == n - 1 ? last : 0)];
            }
            """);
        var rows = InlineStudy.OfFile(sandbox.Write("s.yaml", """
            code: [m.cs]
            trials: 200
            estimators: rank-centrality
            grid: {n: 200, p: 0.12, L: 100, k: 10, delta: 0.3, adversary: "join:last=5", scores: {kind: five-leaders, last: [0, -20]}}
            """)).Summary.Rows.OrderBy(row => row.NoMle).ToList();

        Assert.Equal((0, 200), (rows[0].NoMle, rows[1].NoMle));
        Assert.Equal(rows[0].Accuracy.Value, rows[1].Accuracy.Value, 4 * double.Hypot(rows[0].Accuracy.StandardError, rows[1].Accuracy.StandardError));
    }

    /// <summary>Items lie on a few levels, which sweep each other. Some weights are 0.</summary>
    private static Comparisons SparseData(Random random, int comparisons, bool isWeighted)
    {
        var n = random.Next(4, 30);
        var truth = Array.ConvertAll(new int[n], _ => (30 * random.Next(3)) + (2 * random.NextDouble()));
        var density = 0.1 + (0.4 * random.NextDouble());
        var pairs = (from a in Enumerable.Range(0, n) from b in Enumerable.Range(0, a) where random.NextDouble() < density select (a, b)).ToList();
        var games = Math.Min(comparisons, 40);
        double[] shares = [.. pairs.Select(pair => Enumerable.Range(0, games).Count(_ => random.NextDouble() < Chance(truth[pair.a] - truth[pair.b])) / (double)games)];
        double[] weights = [.. pairs.Select(_ => isWeighted ? Math.Max(0, random.NextDouble() - 0.15) : 1)];
        return new(new(new Graph(n, pairs), weights), shares) { StandIn = new(Revisions.Latest, comparisons) };
    }

    private static double Chance(double lead) => 1 / (1 + Math.Exp(-lead));

    private static List<int[]> GroupsByClosure(Comparisons data)
    {
        var graph = data.Weighted.Graph;
        var beats = Matrix<double>.Build.DenseIdentity(graph.VertexCount);
        foreach (var edge in Enumerable.Range(0, graph.EdgeCount).Where(edge => data.Weighted.Weights[edge] > 0))
        {
            var (a, b) = graph.Edge(edge);
            (beats[a, b], beats[b, a]) = (Math.Ceiling(data.Shares[edge]), Math.Ceiling(1 - data.Shares[edge]));
        }

        var chains = beats.Power(graph.VertexCount);
        var items = Enumerable.Range(0, graph.VertexCount).ToList();
        return [.. items.GroupBy(item => items.First(other => chains[item, other] > 0 && chains[other, item] > 0), (_, group) => group.ToArray())];
    }

    private static (WeightedGraph Weighted, double[] Shares) Within(int[] group, Comparisons data)
    {
        var graph = data.Weighted.Graph;
        var inner = Enumerable.Range(0, graph.EdgeCount).Where(edge => group.Contains(graph.Edge(edge).A) && group.Contains(graph.Edge(edge).B)).ToList();
        var part = new Graph(group.Length, inner.Select(edge => (Array.IndexOf(group, graph.Edge(edge).A), Array.IndexOf(group, graph.Edge(edge).B))));
        return (new(part, [.. inner.Select(edge => data.Weighted.Weights[edge])]), [.. inner.Select(edge => data.Shares[edge])]);
    }

    /// <summary>At the least loss, a group's wins over others beyond those expected equal the ridge's pull on it.</summary>
    private static void AssertBalanced(int[] group, Comparisons data, double[] scores, double ridge)
    {
        var (graph, surplus, size) = (data.Weighted.Graph, 0.0, 0.0);
        for (var edge = 0; edge < graph.EdgeCount; edge++)
        {
            var (a, b) = graph.Edge(edge);
            if (group.Contains(a) != group.Contains(b))
            {
                var ofA = data.Weighted.Weights[edge] * (data.Shares[edge] > 0.5 ? Chance(scores[b] - scores[a]) : -Chance(scores[a] - scores[b]));
                surplus += group.Contains(a) ? ofA : -ofA;
                size += Math.Abs(ofA);
            }
        }

        Assert.Equal(ridge * group.Sum(item => scores[item]), surplus, 1e-6 * (size + ridge));
    }
}
