using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Coordinator.Storage;
using TopK.Hosting;
using TopK.Hosting.Clients;
using TopK.Studies.Codecs;
using TopK.Studies.Files;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>The coordinator and its SQLite journal at their limits: tiny trials, a large store, and a thousand workers.</summary>
internal static class JournalSuite
{
    private const int Workers = 1000;

    public static void Run(Workbench bench)
    {
        Logging.Start(LogEventLevel.Error);
        var whole = bench.Time(bench.Topk, "run", bench.Write("tiny.yaml", Tiny(1_000_000)), "--store", "tiny.db");
        var ledger = bench.Ledger("tiny.db", "tiny");
        Header("Tiny tasks", "A second");
        Row($"topk: a million trials, computed and stored in batches | {1e6 / (ledger.Outline.Updated - ledger.Outline.Created).TotalSeconds:N0}");
        Row($"topk: the same, whole command with its report | {1e6 / whole.Seconds:N0}");
        Row($"Dask: empty tasks, one by one, nothing stored | {(double)bench.Peer("baseline.py", "dask")["per_second"]!:N0}");
        Row($"Optuna: empty trials, one by one, in SQLite | {(double)bench.Peer("baseline.py", "optuna")["per_second"]!:N0}");

        Console.WriteLine();
        Header("Stored trials", "Store", "Start of a coordinator to recovered", "Its peak memory");
        RecoveryRow(bench, "1,000,000");
        Simulate(bench.PathOf("tiny.db"), Tiny(10_000_000), workers: 4, pace: 0, seconds: double.PositiveInfinity);
        RecoveryRow(bench, "10,000,000");
    }

    public static void RunFleet(Workbench bench)
    {
        Logging.Start(LogEventLevel.Error);
        Header($"{Workers} simulated one-thread workers, Figure 2's batches", "Batches a second", "Trials a second", "Cores used");
        foreach (var (name, pace) in new[] { ("each batch takes its real time", 1), ("each batch returns at once", 0) })
        {
            var (batches, trials, cores) = Simulate(bench.PathOf($"pace{pace}.db"), LargeStudies.EndlessFigure2, Workers, pace, seconds: 18);
            Row($"{name} | {batches:N0} | {trials:N0} | {cores:F2}");
        }
    }

    private static string Tiny(int trials) => $"{{name: tiny, trials: {trials}, estimators: mle, grid: {{n: 20, p: 0.5, L: 10, k: 2, delta: 0.5}}}}";

    private static void RecoveryRow(Workbench bench, string trials)
    {
        var runs = Enumerable.Range(0, 5).Select(_ =>
        {
            using var node = new CoordinatorProcess(bench, bench.Topk, "tiny.db");
            return (Seconds: node.Await("Coordinating the store"), node.PeakMegabytes);
        }).ToList();
        var megabytes = Directory.GetFiles(bench.Folder, "tiny.db*").Sum(file => new FileInfo(file).Length) / 1e6;
        Row($"{trials} | {megabytes:F0} MB | {Median(runs, run => run.Seconds).Seconds:F2} s | {runs.Max(run => run.PeakMegabytes):F0} MB");
    }

    /// <summary>Drives the real coordinator in this process. Rates are taken once the fleet's batches have grown to size.</summary>
    public static (double Batches, double Trials, double Cores) Simulate(string path, string yaml, int workers, double pace, double seconds)
    {
        using var store = Store.At(path);
        using var system = ActorSystems.Start(store.JournalConfig());
        var coordinator = system.ActorOf(ActorSystems.Coordinator(store, _ => { }).ToProps());
        var study = new StudyFile("s", yaml).Parse();
        StudyStatus Ask(ControlRequest request) => CoordinatorClients.RetryAsync(
            () => CoordinatorClients.AskActorAsync(coordinator, request, TimeSpan.FromSeconds(30), default), CoordinatorClients.Patience, _ => { }, default).Result.Studies[0];
        Ask(study.AsSubmission());
        var fleet = new SimulatedFleet(pace);
        fleet.Start(system, coordinator, workers);

        Thread.Sleep(TimeSpan.FromSeconds(workers == Workers ? 20 : 0));
        var (clock, cpu, batches, status) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, fleet.Acknowledged, Ask(new() { Status = study.Name }));
        var trials = status.TrialsDone;
        for (; clock.Elapsed.TotalSeconds < seconds && status.State != StudyState.Finished; status = Ask(new() { Status = study.Name }))
        {
            Thread.Sleep(500);
        }

        var elapsed = clock.Elapsed.TotalSeconds;
        var rates = ((fleet.Acknowledged - batches) / elapsed, (status.TrialsDone - trials) / elapsed, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds / elapsed);
        system.Terminate().Wait();
        return rates;
    }
}
