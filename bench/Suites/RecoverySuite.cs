using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Studies.Files;

namespace TopK.Bench.Suites;

/// <summary>A coordinator that restarts on a large unfinished study, with workers waiting for it.</summary>
internal static class RecoverySuite
{
    public static void Run(Workbench bench)
    {
        Logging.Start(LogEventLevel.Fatal);
        Workbench.Header("Store", "Version", "Start to first stored batch", "Peak memory, after 20 s of work");
        (string Name, string Finished, string Extended)[] studies =
        [
            ("100,000 cells", LargeStudies.ManyCells(10), LargeStudies.ManyCells(1000)),
            ("The campaign", LargeStudies.Campaign, LargeStudies.Campaign.Replace("precision: 0.15", "precision: 0.05", StringComparison.Ordinal)),
        ];
        foreach (var (name, finished, extended) in studies)
        {
            foreach (var (version, topk) in new[] { ("first release", bench.Release), ("this one", bench.Topk) })
            {
                var store = LargeStudies.Store(bench, new StudyFile(name, finished).Parse().Name, finished);
                JournalSuite.Simulate(store, extended, workers: 0, pace: 0, seconds: 0);
                var runs = Enumerable.Range(0, 3).Select(turn => Restart(bench, topk, store, workSeconds: turn == 2 ? 20 : 0)).ToList();
                Workbench.Row($"{name} | {version} | {Workbench.Median(runs, run => run.Seconds).Seconds:F1} s | {runs.Max(run => run.Megabytes):F0} MB");
            }
        }
    }

    private static (double Seconds, double Megabytes) Restart(Workbench bench, string topk, string store, int workSeconds)
    {
        var workers = Enumerable.Range(0, 8).Select(_ => new SocketWorker(CoordinatorProcess.Seed, tls: null)).ToList();
        using var coordinator = new CoordinatorProcess(bench, topk, store, "--log-level=debug");
        var seconds = coordinator.Await("Stored batch");
        Thread.Sleep(TimeSpan.FromSeconds(workSeconds));
        workers.ForEach(worker => worker.Dispose());
        return (seconds, coordinator.PeakMegabytes);
    }
}
