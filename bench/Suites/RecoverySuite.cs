using Serilog.Events;
using TopK.Cli.Terminal;

namespace TopK.Bench.Suites;

/// <summary>A coordinator that restarts on a large unfinished study, with workers waiting for it.</summary>
internal static class RecoverySuite
{
    private const int Turns = 5;

    public static void Run(Workbench bench)
    {
        Logging.Start(LogEventLevel.Fatal);
        Workbench.Header("Store", "Version", "Start to first stored batch", "Peak memory, after 20 s of work");
        (string Name, string Finished, string Extended)[] studies =
        [
            ("cells", LargeStudies.ManyCells(10), LargeStudies.ManyCells(1000)),
            ("campaign", LargeStudies.Campaign, LargeStudies.Campaign.Replace("precision: 0.15", "precision: 0.05", StringComparison.Ordinal)),
        ];
        foreach (var (name, finished, extended) in studies)
        {
            var (before, now) = (LargeStudies.ReleasedStore(bench, name, finished), LargeStudies.MergedStore(bench, name, finished));
            LargeStudies.Extend(bench, bench.Release, before, name, extended);
            LargeStudies.Extend(bench, bench.Topk, now, name, extended);
            (string Version, string Topk, string Store)[] rivals =
            [
                (Workbench.ReleaseName, bench.Release, before),
                ("this one", bench.Topk, now),
                ("this one, first on the release's store", bench.Topk, before),
            ];
            var runs = Enumerable.Range(0, Turns)
                .SelectMany(turn => rivals.Select(rival => (rival.Version, Run: Restart(bench, rival.Topk, rival.Store, workSeconds: turn == 0 ? 20 : 0))))
                .ToList();
            foreach (var ofVersion in runs.GroupBy(each => each.Version, each => each.Run))
            {
                var seconds = Workbench.Median(ofVersion, run => run.Seconds).Seconds;
                Workbench.Row($"{name} | {ofVersion.Key} | {seconds:F1} s | {ofVersion.Max(run => run.Megabytes):F0} MB");
            }
        }
    }

    private static (double Seconds, double Megabytes) Restart(Workbench bench, string topk, string store, int workSeconds)
    {
        var copy = bench.PathOf($"{Guid.NewGuid():N}.db");
        File.Copy(store, copy);
        var workers = Enumerable.Range(0, 8).Select(_ => new SocketWorker(CoordinatorProcess.Seed, tls: null)).ToList();
        using var coordinator = new CoordinatorProcess(bench, topk, copy, "--log-level=debug");
        var seconds = coordinator.Await("Stored batch");
        Thread.Sleep(TimeSpan.FromSeconds(workSeconds));
        workers.ForEach(worker => worker.Dispose());
        return (seconds, coordinator.PeakMegabytes);
    }
}
