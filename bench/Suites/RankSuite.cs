using System.Text.Json.Nodes;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>The whole of <c>topk rank</c> on long files beside the last release and pandas, and beside R's BradleyTerry2 on a public one.</summary>
internal static class RankSuite
{
    private const int Items = 100_000, Rows = 10_000_000;

    public static void Run(Workbench bench)
    {
        Header("10 million rows", ReleaseName, "This version", "pandas, only reading");
        foreach (var (name, write) in new (string, Func<string, string>)[] { ("130 items", Votes), ("100,000 items", Games) })
        {
            var path = write(bench.PathOf("rows.csv"));
            var (before, now) = (bench.Time(bench.Release, "rank", path, "--format", "csv"), bench.Time(bench.Topk, "rank", path, "--format", "csv"));
            var pandas = before.Output == now.Output ? (double)bench.Peer("read.py", path)["seconds"]! : throw new InvalidOperationException("The rankings differ.");
            Row($"{name} | {before.Seconds:F1} s, {before.PeakMegabytes:F0} MB | {now.Seconds:F1} s, {now.PeakMegabytes:F0} MB | {pandas:F1} s");
        }

        if (Environment.GetEnvironmentVariable("TOPK_TEST_DATA") is not { } folder)
        {
            Console.WriteLine("\nSet TOPK_TEST_DATA to the folder with llmfao.csv for the comparison with BradleyTerry2.");
            return;
        }

        var file = Path.GetFullPath(Path.Combine(folder, "llmfao.csv"));
        Measured Typical(params string[] command) => Median(Enumerable.Range(0, 3).Select(_ => bench.Time(command)), run => run.Seconds);
        var (own, peer) = (Typical(bench.Topk, "rank", file, "--format", "json"), Typical("Rscript", InRepository("bench/peers/bradleyterry2.R"), file));
        var scores = JsonNode.Parse(own.Output)!["items"]!.AsArray().ToDictionary(item => (string)item!["item"]!, item => (double)item!["score"]!);
        var difference = peer.Output.Trim().Split('\n').Select(line => line.Split('\t')).Max(cells => Math.Abs(scores[cells[0]] - double.Parse(cells[1], CultureInfo.InvariantCulture)));
        Console.WriteLine();
        Header("llmfao.csv, whole process", "Seconds", "Peak memory", "Largest difference");
        Row($"topk | {own.Seconds:F2} | {own.PeakMegabytes:F0} MB | {difference:0.0E0}");
        Row($"BradleyTerry2 | {peer.Seconds:F2} | {peer.PeakMegabytes:F0} MB |");
    }

    private static string Votes(string path)
    {
        var random = new Random(1);
        string[] outcomes = ["model_a", "model_a", "model_a", "model_a", "model_b", "model_b", "model_b", "model_b", "tie"];
        File.WriteAllLines(path, Enumerable.Range(0, Rows)
            .Select(_ => $"model-{random.Next(130)}-instruct,model-{random.Next(130)}-instruct,{outcomes[random.Next(outcomes.Length)]}")
            .Prepend("model_a,model_b,winner"));
        return path;
    }

    /// <summary>Random pairs, so that almost no two rows merge, and one item that never loses, so that a component must be cut out.</summary>
    private static string Games(string path)
    {
        var random = new Random(1);
        var scores = Enumerable.Range(0, Items).Select(_ => 3 * random.NextDouble()).ToArray();
        File.WriteAllLines(path, Enumerable.Range(0, Rows - 1).Select(_ =>
        {
            var (a, b) = (random.Next(Items - 1), random.Next(Items - 1));
            return random.NextDouble() * (1 + Math.Exp(scores[b] - scores[a])) < 1 ? $"item {a},item {b}" : $"item {b},item {a}";
        }).Prepend("winner,loser").Append("lucky,item 0"));
        return path;
    }
}
