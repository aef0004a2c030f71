using System.Text.Json.Nodes;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>Grows each axis of a study, and of a store, tenfold twice. Beside each cost is its ratio to that of <c>topk plan</c>.</summary>
internal static class ShapeSuite
{
    private const string Tiny = "n: 8, p: 0.8, k: 2";

    private static readonly (string Axis, int First, Func<int, string> Study)[] Axes =
    [
        ("Cells on a graph", 1000, count => $"trials: 2, estimators: mle, grid: {{{Tiny}, L: {Wholes(count / 100)}, delta: {Spread(100, 0.01, 1)}}}"),
        ("Graph settings", 500, count => $"trials: 2, estimators: mle, grid: {{n: {{from: 8, to: 17, step: 1}}, p: {Spread(count / 10, 0.5, 1)}, L: 10, k: 2, delta: 0.5}}"),
        ("Searches", 20, count =>
            $"search: {{over: L, from: 1, to: 10000, precision: 0.3}}, metrics: exact, estimators: mle, grid: {{{Tiny}, delta: {Spread(count, 0.3, 0.5)}}}"),
        ("Estimators", 3, count => $"trials: 100, estimators: {{kind: regularized-mle, lambda: {Wholes(count)}}}, grid: {{{Tiny}, L: {Wholes(50)}, delta: 0.5}}"),
        ("Calls of Python metrics", 1, count => $"trials: {(count > 10 ? 500 : 200)}, code: metrics.py, metrics: {{kind: own, number: {Wholes(Math.Min(count, 25))}}}, "
            + $"estimators: [mle, borda], grid: {{{Tiny}, L: {Wholes(count > 10 ? 8 : 5)}, delta: 0.5}}"),
        ("Trials", 50_000, count => $"trials: {count}, estimators: mle, grid: {{{Tiny}, L: 20, delta: 0.5}}"),
    ];

    public static void Run(Workbench bench)
    {
        bench.Write("metrics.py", "from topk import metric\n@metric\ndef own(result, number): return result.estimate[0] + number\n");
        Header("Axis", "Size", "Time", "Over the plan", "Peak memory", "Over the plan", "Store", "Over the plan");
        foreach (var (axis, first, study) in Axes)
        {
            foreach (var size in new[] { first, 10 * first, 100 * first })
            {
                RunAndCompare(bench, axis, size, study(size), store: $"{Guid.NewGuid():N}.db");
            }
        }

        foreach (var cells in new[] { 1024, 1025 })
        {
            var study = $"trials: 300, estimators: mle, metrics: exact, grid: {{{Tiny}, L: 20, delta: {Spread(cells, 0.001, 1)}}}";
            RunAndCompare(bench, "Cells, with 300 trials", cells, study, store: $"{Guid.NewGuid():N}.db");
        }
    }

    /// <summary>Stores that hold many studies, or one study that was extended many times.</summary>
    public static void RunStores(Workbench bench)
    {
        static string Study(string name, int sizes) => $"name: {name}, trials: 20, estimators: mle, grid: {{{Tiny}, L: {Wholes(sizes)}, delta: 0.5}}";
        (string Axis, Func<int, string> Nth)[] axes = [("Studies", nth => Study($"s{nth}", sizes: 2)), ("Extensions", nth => Study("s", sizes: nth))];
        Header("Axis", "Size", "Store", "A coordinator's CPU until it serves", "CPU of `status`", "One more run", "Over the plan");
        int[] sizes = [10, 100, 1000];
        foreach (var ((axis, nth), size) in axes.SelectMany(_ => sizes, (axis, size) => (axis, size)))
        {
            var store = bench.PathOf($"{Guid.NewGuid():N}.db");
            Fill(bench, store, Enumerable.Range(1, size).Select(nth));
            var bytes = new FileInfo(store).Length;
            double startSeconds;
            using (var coordinator = new CoordinatorProcess(bench, bench.Topk, store))
            {
                coordinator.Await("Coordinating the store");
                startSeconds = coordinator.CpuSeconds;
                coordinator.Stop();
            }

            var status = bench.Time(bench.Topk, "status", "--store", store);
            var (run, plan) = RunWithPlan(bench, nth(size + 1), store);
            Row($"{axis} | {size:N0} | {Words.Bytes(bytes)} | {startSeconds:F1} s | {status.CpuSeconds:F2} s | {run.Seconds:F1} s | {Over(run.Seconds, plan["seconds"])}");
        }
    }

    private static string Wholes(int count) => $"{{from: 1, to: {count}, step: 1}}";

    private static string Spread(int count, double from, double to) => FormattableString.Invariant($"{{from: {from}, to: {to}, count: {count}}}");

    private static string Over(double measured, JsonNode? planned) => (measured / (double)planned!["likely"]!).ToString("F2", CultureInfo.InvariantCulture);

    private static void RunAndCompare(Workbench bench, string axis, int size, string study, string store)
    {
        var (run, plan) = RunWithPlan(bench, study, store);
        var bytes = new FileInfo(bench.PathOf(store)).Length;
        var (time, memory) = (Over(run.Seconds, plan["seconds"]), Over(run.PeakMegabytes * 1e6, plan["memory_bytes"]));
        Row($"{axis} | {size:N0} | {run.Seconds:F1} s | {time} | {run.PeakMegabytes:F0} MB | {memory} | {Words.Bytes(bytes)} | {Over(bytes, plan["storage_bytes"])}");
    }

    private static (Measured Run, JsonNode Plan) RunWithPlan(Workbench bench, string study, string store)
    {
        var file = bench.Write("shape.yaml", $"{{{study}}}");
        var plan = JsonNode.Parse(bench.Time(bench.Topk, "plan", file, "--store", store, "--json").Output)!;
        return (bench.Time(bench.Topk, "run", file, "--store", store), plan);
    }

    /// <summary>Each study is finished before the next is submitted.</summary>
    private static void Fill(Workbench bench, string store, IEnumerable<string> studies)
    {
        using var coordinator = new CoordinatorProcess(bench, bench.Topk, store);
        coordinator.Await("Coordinating the store");
        using var worker = new SocketWorker(CoordinatorProcess.Seed, tls: null, pace: 0);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(CoordinatorProcess.Server) };
        foreach (var study in studies)
        {
            using var body = new StringContent($"{{{study}}}");
            using var answer = client.PostAsync(new Uri("/api/studies", UriKind.Relative), body).Result.EnsureSuccessStatusCode();
            var route = new Uri($"/api/status?name={JsonNode.Parse(answer.Content.ReadAsStream())!["studies"]![0]!["name"]}", UriKind.Relative);
            while (!client.GetStringAsync(route).Result.Contains("\"finished\"", StringComparison.Ordinal))
            {
                Thread.Sleep(1);
            }
        }

        coordinator.Stop();
    }
}
