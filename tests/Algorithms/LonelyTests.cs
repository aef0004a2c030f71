using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class LonelyTests
{
    [Fact]
    public void Its_graphs_are_those_of_its_twin_in_NumPy_which_keeps_the_name()
    {
        const string Keys = "trials: 30, estimators: mle, grid: {n: 90, p: [0.001, 0.07], L: 1, k: 20, delta: 1, adversary: ";
        static IEnumerable<string> Graphs(InlineStudy run) => Row.Parse(run.TrialsCsv).Select(row => $"{row["edges"]} {row["max_degree"]} {row["gap"]}");
        using var sandbox = new Sandbox();
        File.Copy(RepositoryPath("tests/reference/lonely.py"), sandbox.PathOf("lonely.py"));

        var twin = InlineStudy.OfFile(sandbox.Write("s.yaml", $"{{code: lonely.py, {Keys}'lonely:k=20'}}}}"));

        Assert.Equal(Graphs(twin), Graphs(InlineStudy.Of($"{{{Keys}'lonely:rank=20'}}}}")));
    }

    [Fact]
    public void A_ring_as_wide_as_it_is_long_is_a_clique()
    {
        var graph = new TrialGraph(new(StreamKey.Of(1), 200, 0.1m, "lonely:rank=30:width=1000000", new()), 0, Compute.Serial);
        static bool IsBetween((int A, int B) edge) => edge.A > 0 && edge.B < 29;
        var withCompany = GraphTests.Edges(graph.Original).Where(IsBetween).SelectMany(edge => new[] { edge.A, edge.B }).Distinct().Count();

        Assert.Equal(withCompany * (withCompany - 1) / 2, GraphTests.Edges(graph.Full).Count(IsBetween));
    }

    [Fact]
    public void The_tiers_are_where_the_manual_says() => Dense.AssertClose(
        [Math.Log(700_000), 8.5, 8.5, 3.5, 3, 0, 0], ((ScoreProfile)Catalog.Scores.Create("tiers")).Scores(7, 4, 0.5, Stream(1)), 1e-12);

    [Theory]
    [InlineData("k: 3, adversary: lonely", "there is no rank after 10 among n = 10")]
    [InlineData("k: 1, scores: tiers", "at least two items in the top k")]
    [InlineData("k: 3, scores: 'tiers:kappa=8000'", "kappa must be at least exp(edge + delta + step)")]
    public void What_does_not_fit_is_refused(string keys, string cause) => Assert.Contains(
        cause, Assert.ThrowsAny<BadInputException>(() => StudyOf($"{{trials: 1, grid: {{n: 10, p: 1, L: 1, delta: 1, {keys}}}}}")).Message, StringComparison.Ordinal);
}
