using System.Security.Cryptography;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Reports.Tables;

namespace TopK.Bench.Suites;

/// <summary>Reports and slices of large stores beside the last release, and a coordinator that serves them while it works.</summary>
internal static class ReportSuite
{
    private static readonly string[] Downloads = ["report.html", .. StudyTables.Files, "trials.csv", "trials.parquet"];

    public static void Run(Workbench bench)
    {
        Logging.Start(LogEventLevel.Fatal);
        Workbench.Header("Store", "846bf73", "This version", "Speed-up", "Its page", "Tables equal", "One slice");
        (string Name, string Study, string Slice)[] studies =
        [
            ("cells", LargeStudies.ManyCells(10), "--where L=30,delta=0.2 --x n --panels adversary"),
            ("campaign", LargeStudies.Campaign, "--where n=200,log-factor=4,scores=two-level --x delta --panels adversary"),
        ];
        foreach (var (name, study, slice) in studies)
        {
            var store = LargeStudies.Store(bench, name, study);
            var before = bench.Time(bench.Release, "report", name, "--store", store, "--out", $"{name}-before");
            var now = bench.Time(bench.Topk, "report", name, "--store", store, "--out", name);
            var plot = bench.Time([bench.Topk, "plot", name, "--store", store, .. slice.Split(' ')]);
            var areEqual = StudyTables.Files.All(table => Hash(bench.PathOf($"{name}/{table}")) == Hash(bench.PathOf($"{name}-before/{table}")));
            var page = new FileInfo(bench.PathOf($"{name}/report.html")).Length / 1e6;
            Workbench.Row($"{name} | {Cost(before)} | {Cost(now)} | {before.Seconds / now.Seconds:F1}× | {page:F1} MB | {areEqual} | {plot.Seconds:F2} s");
        }

        var latest = LargeStudies.Store(bench, "cells-latest", LargeStudies.ManyCells(10, revision: 2));
        Workbench.Row($"cells, in format 3 | | {Cost(bench.Time(bench.Topk, "report", "cells", "--store", latest))} | | | |");
        var tenfold = LargeStudies.Store(bench, "cells-tenfold", LargeStudies.ManyCells(100));
        Workbench.Row($"cells, with ten times the trials | | {Cost(bench.Time(bench.Topk, "report", "cells", "--store", tenfold))} | | | |");
    }

    public static void RunServing(Workbench bench)
    {
        Logging.Start(LogEventLevel.Fatal);
        using var coordinator = new CoordinatorProcess(bench, bench.Topk, LargeStudies.Store(bench, "cells", LargeStudies.ManyCells(10)));
        var workers = Enumerable.Range(0, 8).Select(_ => new SocketWorker(CoordinatorProcess.Seed, tls: null)).ToList();
        bench.Time(bench.Topk, "run", bench.Write("running.yaml", LargeStudies.EndlessFigure2), "--server", CoordinatorProcess.Server, "--detach");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(CoordinatorProcess.Server), Timeout = TimeSpan.FromMinutes(10) };
        async Task<string> Fetch(string route)
        {
            var clock = Stopwatch.StartNew();
            using var body = await client.GetStreamAsync(route);
            await body.CopyToAsync(Stream.Null);
            return string.Create(CultureInfo.InvariantCulture, $"{route} | {clock.Elapsed.TotalSeconds:F1} s");
        }

        Workbench.Header("All asked for at once", "Done after");
        string[] routes = ["/", "/api/status", "/api/plot?name=cells", "/api/journal?name=cells", .. Downloads.Select(file => $"/api/download?name=cells&file={file}")];
        Array.ForEach(Task.WhenAll(routes.Select(Fetch)).Result, line => Workbench.Row($"{line}"));
        Workbench.Row($"Peak memory {coordinator.PeakMegabytes:F0} MB | {coordinator.Count(" joined")} workers joined, {coordinator.Count("is gone")} lost");
        workers.ForEach(worker => worker.Dispose());
    }

    private static string Cost(Measured run) => string.Create(CultureInfo.InvariantCulture, $"{run.Seconds:F1} s, {run.PeakMegabytes:F0} MB");

    private static string Hash(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}
