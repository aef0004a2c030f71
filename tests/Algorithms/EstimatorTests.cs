using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;

namespace TopK.Tests.Algorithms;

public class EstimatorTests
{
    [Theory]
    [InlineData("mild", "mle")]
    [InlineData("mild", "weighted_mle")]
    [InlineData("wide", "mle")]
    [InlineData("wide", "weighted_mle")]
    public void Fits_match_the_reference(string name, string column)
    {
        var rows = Reference($"fits/{name}.csv");
        var weighted = new WeightedGraph(GraphOf(rows), [.. rows.Select(row => column == "mle" ? 1 : row.Number("weight"))]);

        var estimate = Fit("mle", weighted, [.. rows.Select(row => row.Number("wins_a") / (row.Number("wins_a") + row.Number("wins_b")))]);

        Assert.True(estimate.Exists);
        Dense.AssertClose([.. Reference($"fits/{name}-scores.csv").Select(row => row.Number(column))], estimate.Scores, 1e-9);
    }

    [Fact]
    public void Lopsided_data_is_fitted_and_the_MLE_exists_just_when_wins_are_strongly_connected()
    {
        var existed = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var (weighted, shares) = LopsidedData(seed);
            var exists = IsStronglyConnected(weighted, shares);

            var estimate = Fit("mle", weighted, shares);

            Assert.Equal((exists, exists), (estimate.Exists, estimate.IsOnScoreScale));
            Dense.AssertClose(Dense.Mle(weighted, shares, exists ? 0 : 0.01), estimate.Scores, 1e-7);
            existed += exists ? 1 : 0;
        }

        Assert.InRange(existed, 50, 250);
    }

    [Fact]
    public void A_chain_whose_scores_overflow_exp_is_fitted()
    {
        var chain = new WeightedGraph(new Graph(400, Enumerable.Range(1, 399).Select(i => (i - 1, i))));

        var scores = Fit("mle", chain, [.. Enumerable.Repeat(0.99, 399)]).Scores;

        Dense.AssertClose([.. Enumerable.Range(0, 400).Select(i => (199.5 - i) * Math.Log(99))], scores, 1e-5);
    }

    internal static Estimate Fit(string estimator, WeightedGraph weighted, double[] shares) =>
        Catalog.Estimators.Create(estimator).Fit(new(weighted, shares), new(weighted), Compute.Serial);

    internal static (WeightedGraph, double[]) LopsidedData(int seed)
    {
        var random = new Random(seed);
        var graph = GraphBuilder.ErdosRenyi(random.Next(2, 16), 0.6, Stream(seed), Compute.Serial);
        double[] weights = [0, 0.01, 0.5, 1, 1], shares = [0, 1, 1, 1e-4, 0.999, 0.5];
        return (new(graph, random.GetItems(weights, graph.EdgeCount)), random.GetItems(shares, graph.EdgeCount));
    }

    /// <summary>By Warshall's transitive closure.</summary>
    private static bool IsStronglyConnected(WeightedGraph weighted, double[] shares)
    {
        var items = Enumerable.Range(0, weighted.Graph.VertexCount).ToList();
        var reaches = new bool[items.Count, items.Count];
        foreach (var (edge, (a, b)) in GraphTests.Edges(weighted.Graph).Index())
        {
            reaches[a, b] = weighted.Weights[edge] > 0 && shares[edge] > 0;
            reaches[b, a] = weighted.Weights[edge] > 0 && shares[edge] < 1;
        }

        items.ForEach(via => items.ForEach(a => items.ForEach(b => reaches[a, b] |= reaches[a, via] && reaches[via, b])));
        return reaches.Cast<bool>().All(reached => reached);
    }
}
