using System.Text.Json;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>A whole trial on ever larger graphs, each in a process of its own so that its peak memory is its own.</summary>
internal static class ScaleSuite
{
    public const string ChildCommand = "scale-child";

    public static void Run(Workbench bench)
    {
        Header("n", "Edges", "Above the cap", "Threads", "Seconds", "Rounds", "Certified ratio", "ns per edge and round", "Peak memory", "Bytes per edge");
        foreach (var (n, threads) in new[] { (10_000, 2), (100_000, 2), (1_000_000, 2) })
        {
            var process = bench.Time(Environment.ProcessPath!, ChildCommand, $"{n}", $"{threads}");
            var (edges, crowded, seconds, rounds, ratio) = JsonSerializer.Deserialize<Trial>(process.Output)!;
            var memory = string.Create(CultureInfo.InvariantCulture, $"{process.PeakMegabytes:F0} MB | {1e6 * process.PeakMegabytes / edges:F0}");
            Row($"{n:N0} | {edges:N0} | {crowded:P0} | {threads} | {seconds:F2} | {rounds} | {ratio:F3} | {1e9 * seconds / edges / rounds:F0} | {memory}");
        }
    }

    /// <summary>A small trial first, so that the compiler's time is not counted.</summary>
    public static void RunChild(int n, int threads)
    {
        ThreadTeam.Run(1, compute => Measure(200, compute), CancellationToken.None);
        Console.WriteLine(JsonSerializer.Serialize(ThreadTeam.Run(threads, compute => Measure(n, compute), CancellationToken.None)));
    }

    private static Trial Measure(int n, Compute compute)
    {
        var clock = Stopwatch.StartNew();
        var model = new GraphModel(StreamKey.Of(1), n, 20m / n, $"clusters:count={n / 100}:within=0.8", new());
        var graph = new TrialGraph(model, 0, compute);
        var reweighting = graph.View(GraphView.Reweighted).Reweighting!;
        var trial = new Algorithms.Trials.Trial(graph, new(model, new(10, 0.5m, 10, "two-level")), compute);
        Array.ForEach(["mle-er", "mle", "weighted-mle"], name => trial.Run(Catalog.Estimators.Create(name)));
        return new(graph.Full.EdgeCount, graph.Full.Adjacency.Degree.Average(degree => degree > model.Cap ? 1 : 0), clock.Elapsed.TotalSeconds, reweighting.Rounds, reweighting.Ratio);
    }

    private sealed record Trial(int Edges, double Crowded, double Seconds, int Rounds, double Ratio);
}
