using MathNet.Numerics.LinearAlgebra;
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
    public void Rank_centrality_is_the_dense_stationary_distribution_and_the_regularised_MLE_the_dense_fit()
    {
        for (var seed = 0; seed < 1000; seed++)
        {
            var (weighted, shares) = LopsidedData(seed);
            var exists = IsStronglyConnected(weighted, shares);

            var estimate = Fit("weighted-rank-centrality", weighted, shares);

            Assert.Equal(exists, estimate.Exists);
            Dense.AssertClose(exists ? LogStationary(weighted, shares) : Dense.Mle(weighted, shares, 0.01), estimate.Scores, 1e-5);
            Dense.AssertClose(Dense.Mle(weighted, shares, 0.3), Fit("regularized-mle:lambda=0.3", weighted, shares).Scores, 1e-8);
        }
    }

    [Fact]
    public void Rank_centrality_crosses_a_long_chain()
    {
        var chain = new WeightedGraph(new Graph(300, Enumerable.Range(1, 299).Select(i => (i - 1, i))));
        double[] shares = new Random(1).GetItems([0.4, 0.5, 0.7], 299);

        var scores = Fit("rank-centrality", chain, shares).Scores;

        Dense.AssertClose([.. shares.Select(share => Math.Log(share / (1 - share)))], [.. scores.Zip(scores.Skip(1), (a, b) => a - b)], 1e-7);
    }

    [Fact]
    public void Borda_is_the_win_rate_and_has_no_errors()
    {
        var estimate = Fit("borda", new(new Graph(4, [(0, 1), (1, 2)])), [0.75, 1]);
        Assert.Equal([0.75, 0.625, 0, 0.5], estimate.Scores);
        Assert.Equal((true, false), (estimate.Exists, estimate.IsOnScoreScale));
    }

    [Fact]
    public void A_chain_whose_scores_overflow_exp_is_fitted()
    {
        var chain = new WeightedGraph(new Graph(400, Enumerable.Range(1, 399).Select(i => (i - 1, i))));

        var scores = Fit("mle", chain, [.. Enumerable.Repeat(0.99, 399)]).Scores;

        Dense.AssertClose([.. Enumerable.Range(0, 400).Select(i => (199.5 - i) * Math.Log(99))], scores, 1e-5);
    }

    /// <summary>That of revision 2, which a dense fit can check. <see cref="StandInTests"/> has the latest.</summary>
    private static StandIn PlainRidge => new(Revisions.Second, Comparisons: 1);

    internal static Estimate Fit(string estimator, WeightedGraph weighted, double[] shares) =>
        ((IDataEstimator)Catalog.Estimators.Create(estimator)).Fit(new(weighted, shares) { StandIn = PlainRidge }, new(weighted), Compute.Serial);

    internal static (WeightedGraph, double[]) LopsidedData(int seed)
    {
        var random = new Random(seed);
        var graph = new ErdosRenyi().Draw(random.Next(2, 16), 0.6, Stream(seed), Compute.Serial).Graph;
        double[] weights = [0, 0.01, 0.5, 1, 1], shares = [0, 1, 1, 1e-4, 0.999, 0.5];
        return (new(graph, random.GetItems(weights, graph.EdgeCount)), random.GetItems(shares, graph.EdgeCount));
    }

    /// <summary>By the elimination of Grassmann, Taksar and Heyman, which never subtracts.</summary>
    internal static double[] LogStationary(WeightedGraph weighted, double[] shares)
    {
        var n = weighted.Graph.VertexCount;
        var rates = Matrix<double>.Build.Dense(n, n);
        foreach (var (edge, (a, b)) in GraphTests.Edges(weighted.Graph).Index())
        {
            (rates[b, a], rates[a, b]) = (weighted.Weights[edge] * shares[edge], weighted.Weights[edge] * (1 - shares[edge]));
        }

        for (var last = n - 1; last > 0; last--)
        {
            var leaving = rates.Row(last, 0, last);
            rates.SetColumn(last, 0, last, rates.Column(last, 0, last) / leaving.Sum());
            rates.SetSubMatrix(0, 0, rates.SubMatrix(0, last, 0, last) + rates.Column(last, 0, last).OuterProduct(leaving));
        }

        List<double> mass = [1];
        while (mass.Count < n)
        {
            mass.Add(mass.Select((value, item) => value * rates[item, mass.Count]).Sum());
        }

        return [.. mass.Select(value => Math.Log(value) - mass.Average(Math.Log))];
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
