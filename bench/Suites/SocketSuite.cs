using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Hosting.Clients;
using TopK.Hosting.Network;
using TopK.Studies.Codecs;
using TopK.Studies.Files;

namespace TopK.Bench.Suites;

/// <summary>A coordinator under workers on real sockets with mutual TLS, a tenth of them replaced each minute. BENCH_STORE names a database.</summary>
internal static class SocketSuite
{
    private const int Seconds = 60;

    public static void Run(Workbench bench)
    {
        Logging.Start(LogEventLevel.Fatal);
        bench.Time(bench.Topk, "secrets", "tls");
        var tls = new MutualTls(bench.PathOf("tls/tls.crt"), bench.PathOf("tls/tls.key"), bench.PathOf("tls/ca.crt"));
        var store = Environment.GetEnvironmentVariable("BENCH_STORE") ?? "sockets.db";
        using var coordinator = new CoordinatorProcess(bench, bench.Topk, store, "--tls-cert=tls/tls.crt", "--tls-key=tls/tls.key", "--tls-ca=tls/ca.crt");
        using var server = new ServerSource(CoordinatorProcess.Server, token: null);
        ControlReply Ask(ControlRequest request) => server.InsistAsync(request, CoordinatorClients.Patience, _ => { }, default).Result;
        var study = new StudyFile("s", LargeStudies.EndlessFigure2).Parse();
        Ask(study.AsSubmission());

        var workers = new Queue<SocketWorker>();
        Workbench.Header("Workers", "State", "Trials a second", "Coordinator's cores", "Its peak memory", "Replaced", "Taken for lost");
        foreach (var (count, isWorking) in new[] { (50, true), (200, true), (200, false) })
        {
            Ask(isWorking ? new() { Resume = study.Name } : new() { Pause = study.Name });
            for (; workers.Count < count; Thread.Sleep(100))
            {
                workers.Enqueue(new(CoordinatorProcess.Seed, tls));
            }

            Thread.Sleep(TimeSpan.FromSeconds(15));
            var (trials, cpu, lost) = (Ask(new() { Status = "" }).Studies[0].TrialsDone, coordinator.CpuSeconds, coordinator.Count("is gone"));
            var (seconds, replaced) = Workbench.Clock(() => Churn(workers, tls));
            var (rate, cores) = ((Ask(new() { Status = "" }).Studies[0].TrialsDone - trials) / seconds, (coordinator.CpuSeconds - cpu) / seconds);
            Thread.Sleep(TimeSpan.FromSeconds(12));
            Workbench.Row($"{count} | {(isWorking ? "working" : "idle")} | {rate:N0} | {cores:F2} | {coordinator.PeakMegabytes:F0} MB | {replaced} | {coordinator.Count("is gone") - lost}");
        }

        workers.ToList().ForEach(worker => worker.Dispose());
    }

    private static int Churn(Queue<SocketWorker> workers, MutualTls tls)
    {
        var replacements = workers.Count / 10;
        for (var i = 0; i < replacements; i++)
        {
            workers.Dequeue().Dispose();
            workers.Enqueue(new(CoordinatorProcess.Seed, tls));
            Thread.Sleep(TimeSpan.FromSeconds((double)Seconds / replacements));
        }

        return replacements;
    }
}
