using System.Text.Json.Nodes;
using TopK.Algorithms.Graphs;
using TopK.Tests.Algorithms;

namespace TopK.Tests.Cli;

public sealed class ReweightCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task The_written_weights_have_the_reported_gap()
    {
        var run = await sandbox.Succeed("reweight", RepositoryPath("tests/reference/graphs/band.csv"), "--max-degree", "12", "--oracle", "LP", "--target", "0.99", "--json", "--out", "w.csv");

        var (report, rows) = (JsonNode.Parse(run.Out), Row.Read(sandbox.PathOf("w.csv")));
        var weighted = new WeightedGraph(GraphOf(rows), [.. rows.Select(row => row.Number("weight"))]);
        ReweighterTests.AssertFeasible(weighted, 12);
        Assert.Equal(Dense.Gap(weighted), (double)report["gap"], 1e-6);
        Assert.InRange(6.776143, (double)report["gap"], Math.Min((double)report["upper_bound"], (double)report["gap"] / 0.99));
    }

    [Fact]
    public async Task Loops_repeats_odd_names_and_a_second_component_are_explained()
    {
        sandbox.Write("g.csv", "Source;Target\n\"x;y\";=cmd\n=cmd;\"x;y\"\n=cmd;é\né;é\np;q\n");

        var run = await sandbox.Succeed("reweight", "g.csv", "--max-degree", "1", "--out", "w.csv");

        Assert.Matches("(?s)1 self-loop.*1 repeat.*disconnected", run.Error);
        Assert.Equal([("x;y", "'=cmd", 0.5), ("'=cmd", "é", 0.5), ("p", "q", 1)], Row.Read(sandbox.PathOf("w.csv")).Select(row => (row["a"], row["b"], Math.Round(row.Number("weight"), 1))));
    }

    [Theory]
    [InlineData("a,b\n1,2\n", "0.5", "--max-degree: 'max-degree' must lie in [1,")]
    [InlineData("x,y\nalder,birch\n", "2", "g.csv:1: Is 'x', 'y' a header, or the first edge?")]
    [InlineData("a,b\n1,1\n", "2", "no edge between two different items")]
    [InlineData("a,b\n1,2\n3\n", "2", "g.csv:3: The row has 1 of the header's 2 cells")]
    public async Task Bad_input_is_named(string file, string cap, string message) =>
        Assert.Contains(message, (await sandbox.Run("reweight", Path.GetFileName(sandbox.Write("g.csv", file)), "--max-degree", cap)).Expect(2).Error, StringComparison.Ordinal);
}
