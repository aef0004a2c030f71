using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Algorithms.Spectral;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class GraphTests
{
    [Theory]
    [InlineData(0.03)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Every_pair_of_G_n_p_is_an_edge_with_probability_p(double p)
    {
        const int Graphs = 20_000;
        var counts = Enumerable.Range(0, Graphs).SelectMany(seed => Edges(new ErdosRenyi().Draw(9, p, Stream(seed), Compute.Serial).Graph)).CountBy(edge => edge).ToList();

        Assert.Equal(36, counts.Count);
        Assert.All(counts, pair => Assert.Equal(p, (double)pair.Value / Graphs, 4 * Math.Sqrt(p * (1 - p) / Graphs)));
    }

    [Fact]
    public void Pairs_drawn_in_blocks_are_those_drawn_one_by_one_and_leave_the_stream_at_the_same_place()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var members = Stream(seed).Choose(random.Next(90), 0, 100);
            random.Shuffle(members);
            var p = random.GetItems([0, 1e-300, 1e-3, random.NextDouble(), random.NextDouble(), 1], 1)[0];
            var (inBlocks, singly) = (Stream(seed), Stream(seed));
            GraphBuilder builder = new(new Graph(100, []), Compute.Serial), plain = new(new Graph(100, []), Compute.Serial);
            var picker = new RandomPicker(p, singly);
            for (var i = 0; i < members.Length; i++)
            {
                for (var j = i; picker.Advance(ref j, members.Length);)
                {
                    plain.Add(members[i], members[j]);
                }
            }

            builder.AddRandomPairs(members, p, inBlocks);

            Assert.Equal(Edges(plain.Build()), Edges(builder.Build()));
            Assert.Equal(singly.State, inBlocks.State);
        }
    }

    [Fact]
    public void Two_cliques_join_a_third_of_the_items_in_each_half()
    {
        var graph = new TrialGraph(new(StreamKey.Of(1), 62, 1e-9m, "two-cliques", new()), 0, Compute.Serial).Full;

        var members = Edges(graph).SelectMany(edge => new[] { edge.A, edge.B }).Distinct().ToList();
        Assert.Equal((20, 20), (members.Count(item => item < 31), members.Count(item => item >= 31)));
        Assert.Equal(2 * 190, graph.EdgeCount);
        Assert.All(Edges(graph), edge => Assert.Equal(edge.A < 31, edge.B < 31));
    }

    [Fact]
    public void The_cap_is_taken_in_decimal() => Assert.Equal(29, GraphModel.DegreeCap(100, 0.145m));

    [Fact]
    public void The_gap_matches_a_dense_eigenvalue_on_random_weighted_graphs()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var graph = new ErdosRenyi().Draw(random.Next(2, 60), 0.05 + 0.95 * random.NextDouble(), Stream(seed), Compute.Serial).Graph;
            var weighted = new WeightedGraph(graph, [.. Edges(graph).Select(_ => seed % 3 == 0 ? 1 : Math.Max(0, random.NextDouble() - 0.2))]);
            var expected = Dense.Gap(weighted);

            Assert.Equal(expected, new Lanczos(weighted.Laplacian, Compute.Serial).SpectralGap().Value, 1e-6 * expected + 1e-11);
        }
    }

    [Fact]
    public void The_gap_of_a_long_path_is_known_in_closed_form()
    {
        var path = new WeightedGraph(new Graph(1500, Enumerable.Range(1, 1499).Select(i => (i - 1, i))));
        Assert.Equal(1, new Lanczos(path.Laplacian, Compute.Serial).SpectralGap().Value / (2 - 2 * Math.Cos(Math.PI / 1500)), 1e-6);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0, 3)]
    [InlineData(-1, 0)]
    public void A_self_loop_or_a_missing_vertex_is_refused(int a, int b) =>
        Assert.Contains($"({a}, {b})", Assert.Throws<ArgumentException>(() => new Graph(3, [(a, b)])).Message, StringComparison.Ordinal);

    internal static IEnumerable<(int A, int B)> Edges(Graph graph) => Enumerable.Range(0, graph.EdgeCount).Select(graph.Edge);

    [Fact]
    public void The_quick_check_for_an_MLE_agrees_with_the_strong_components()
    {
        var connected = 0;
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            var n = random.Next(2, 14);
            var graph = new Graph(n, Enumerable.Range(0, 3 * n).Select(_ => (random.Next(n), random.Next(n))).Where(pair => pair.Item1 != pair.Item2));
            var shares = random.GetItems([0, 0, 0.5, 1, 1], graph.EdgeCount);

            var isConnected = new Comparisons(new(graph), shares).IsStronglyConnected();

            Assert.Equal(new Tournament(graph, shares, shares).StrongComponents().Count == 1, isConnected);
            connected += isConnected ? 1 : 0;
        }

        Assert.InRange(connected, 500, 2500);
    }
}
