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
        Workbench.Header("Store", Workbench.ReleaseName, "This version", "Speed-up", "On the release's store", "Its page", "Tables equal", "One slice");
        (string Name, string Study, string Slice)[] studies =
        [
            ("cells", LargeStudies.ManyCells(10), "--where L=30,delta=0.2 --x n --panels adversary"),
            ("campaign", LargeStudies.Campaign, "--where n=200,log-factor=4,scores=two-level --x delta --panels adversary"),
        ];
        foreach (var (name, study, slice) in studies)
        {
            var (released, store) = (LargeStudies.ReleasedStore(bench, name, study), LargeStudies.MergedStore(bench, name, study));
            Measured Report(string topk, string path, string folder) => bench.Time(topk, "report", name, "--store", path, "--out", folder);
            var turns = Enumerable.Range(0, 3).Select(_ => (
                Before: Report(bench.Release, released, $"{name}-before"),
                Now: Report(bench.Topk, store, name),
                Older: Report(bench.Topk, released, $"{name}-older"))).ToList();
            var (before, now, older) = (Best(turns, turn => turn.Before), Best(turns, turn => turn.Now), Best(turns, turn => turn.Older));
            var plot = bench.Time([bench.Topk, "plot", name, "--store", store, .. slice.Split(' ')]);
            string[] folders = [name, $"{name}-before", $"{name}-older"];
            var areEqual = StudyTables.Files.All(table => folders.Select(folder => Hash(bench.PathOf($"{folder}/{table}"))).Distinct().Count() == 1);
            var (page, gain) = (new FileInfo(bench.PathOf($"{name}/report.html")).Length / 1e6, before.Seconds / now.Seconds);
            Workbench.Row($"{name} | {Cost(before)} | {Cost(now)} | {gain:F2}× | {Cost(older)} | {page:F1} MB | {areEqual} | {plot.Seconds:F2} s");
        }

        var tenfold = LargeStudies.Store(bench, "cells-tenfold", LargeStudies.ManyCells(100));
        Workbench.Row($"cells, with ten times the trials | | {Cost(bench.Time(bench.Topk, "report", "cells", "--store", tenfold))} | | | | |");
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

    private static Measured Best<T>(List<T> turns, Func<T, Measured> run) => turns.Select(run).MinBy(each => each.Seconds)!;

    private static string Cost(Measured run) => string.Create(CultureInfo.InvariantCulture, $"{run.Seconds:F1} s, {run.PeakMegabytes:F0} MB");

    private static string Hash(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}
