using MathNet.Numerics.LinearAlgebra;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using static TopK.Tests.Algorithms.GraphTests;

namespace TopK.Tests.Algorithms;

public class AdversaryTests
{
    public static TheoryData<string> Kinds => [.. Catalog.Adversaries.Kinds.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_adversary_removes_or_repeats_an_edge(string name)
    {
        var kind = Catalog.Adversaries.Kinds.Single(kind => kind.Name == name);
        var added = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var (n, p) = (random.Next(2, 50), random.Next(1, 101) / 100m);
            decimal Pick(Parameter parameter) => Math.Clamp(parameter.IsWhole ? random.Next(1, n + 1) : random.Next(0, 11) / 10m, parameter.Min, parameter.Max);
            var spec = kind.Name + string.Concat(kind.Parameters.Select(parameter => parameter.Assignment([Pick(parameter)])));
            if (Catalog.Adversaries.Create(spec).Objection(n) is not null)
            {
                continue;
            }

            var (original, full) = (Draw(n, p, "none", seed).Full, Draw(n, p, spec, seed).Full);

            Assert.Equal(Edges(original), Edges(full).Take(original.EdgeCount));

            // Sets are drawn with replacement, so one of two items may be a pair that is there already.
            if (name != "extra-sets")
            {
                Assert.Distinct(Edges(full));
            }

            Assert.All(Edges(full), edge => Assert.True(0 <= edge.A && edge.A < edge.B && edge.B < n));
            added += full.EdgeCount - original.EdgeCount;
        }

        Assert.Equal(name != "none", added > 0);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_estimate_of_edges_that_sizes_memory_is_not_too_low(string name) =>
        Assert.InRange(Enumerable.Range(0, 30).Average(seed => Draw(120, 0.1m, name, seed).Full.EdgeCount) / GraphModel.ExpectedEdges(120, 0.1m, name), 0.4, 1.05);

    [Theory]
    [InlineData("clusters:sizes=1/2:within=0.5/0.9")]
    [InlineData("clusters:count=3:within=0.1")]
    [InlineData("band:width=2:density=0.5")]
    [InlineData("bipartite:fraction=0.34")]
    [InlineData("non-uniform:max=0.8:skew=1")]
    [InlineData("hubs:count=3")]
    [InlineData("join:first=2:last=5:with-first=4:with-last=7:density=0.5")]
    [InlineData("join:last=2")]
    [InlineData("join:with-last=8:first=7")]
    public void Each_pair_has_the_probability_of_its_model(string spec)
    {
        const int Graphs = 6000;
        double Expected(int a, int b) => spec.Split('=')[0] switch
        {
            "clusters:sizes" => b < 3 ? 0.5 : a >= 3 ? 0.9 : 0.2,
            "clusters:count" => 0.2,
            "band:width" => b - a <= 2 ? 0.6 : 0.2,
            "bipartite:fraction" => a < 3 && b >= 3 ? 1 : 0.2,
            "non-uniform:max" => 0.2 + 0.6 / 4,
            "join:first" => (a is >= 1 and <= 4 && b is >= 3 and <= 6) ? 0.6 : 0.2,
            "join:last" => a < 2 ? 1 : 0.2,
            "join:with-last" => (a == 6 || b == 6) && b < 8 ? 1 : 0.2,
            _ => 1 - 0.8 * (6.0 / 9) * (5.0 / 8),
        };

        var counts = Enumerable.Range(0, Graphs).SelectMany(seed => Edges(Draw(9, 0.2m, spec, seed).Full)).CountBy(edge => edge).ToList();

        Assert.Equal(36, counts.Count);
        Assert.All(counts, pair => Assert.Equal(Expected(pair.Key.A, pair.Key.B), (double)pair.Value / Graphs, 0.027));
    }

    [Fact]
    public void The_spectral_adversary_fills_the_sides_of_the_dense_Fiedler_vector()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var graph = Draw(50, 0.25m, "spectral", seed);
            var fiedler = Dense.Laplacian(new WeightedGraph(graph.Original)).Evd(Symmetricity.Symmetric).EigenVectors.Column(1);
            var sameSide = from b in Enumerable.Range(0, 50) from a in Enumerable.Range(0, b) where fiedler[a] * fiedler[b] > 0 select (a, b);

            Assert.Equal(sameSide.Union(Edges(graph.Original)).Order(), Edges(graph.Full).Order());
        }
    }

    [Theory]
    [InlineData("linear:kappa=50", 20, 5)]
    [InlineData("linear:kappa=50", 3, 1)]
    [InlineData("three-level:kappa=50", 20, 5)]
    [InlineData("three-level:kappa=50", 3, 1)]
    [InlineData("leaders:kappa=50", 20, 5)]
    [InlineData("leaders:count=1:kappa=50", 3, 2)]
    [InlineData("tiers:edge=1:step=2:kappa=50", 20, 5)]
    [InlineData("tiers:edge=1:step=2:kappa=50", 4, 2)]
    public void A_score_profile_has_its_gap_and_its_kappa(string spec, int n, int k)
    {
        var scores = ((ScoreProfile)Catalog.Scores.Create(spec)).Scores(n, k, 0.3, Stream(1));
        Assert.Equal(scores.OrderDescending(), scores);
        Dense.AssertClose([0.3, 50], [scores[k - 1] - scores[k], Math.Exp(scores[0] - scores[^1])], 1e-12);
    }

    private static TrialGraph Draw(int n, decimal p, string adversary, int replicate) => new(new(StreamKey.Of(1), n, p, adversary, new()), replicate, Compute.Serial);
}
