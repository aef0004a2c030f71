using TopK.Algorithms.Numerics;
using TopK.Studies;
using TopK.Studies.Files;
using TopK.WorkerNode;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>
/// What the actors and the journal cost on a minute of Figure 2's trials. On a shared machine the speed of a core drifts,
/// so the loop is timed before and after each run, and each run also gives the share of its threads' time that was spent in trials.
/// </summary>
internal static class OverheadSuite
{
    private const string Seed = "127.0.0.1:25520", Http = "127.0.0.1:25580";

    public static void Run(Workbench bench)
    {
        var threads = Environment.ProcessorCount;
        var text = File.ReadAllText(InRepository("studies/paper-figure2.yaml"));
        var study = new Study(new StudyFile("s", text).Parse());
        BareLoop(study, 20);
        var replicates = (int)(60 * 100 / BareLoop(study, 100));
        var file = bench.Write("minute.yaml", text.Replace("trials: 50", $"trials: {replicates}", StringComparison.Ordinal));
        double BareSeconds() => 3 * BareLoop(study, replicates / 3);
        var before = BareSeconds();

        Header($"{31 * replicates} trials, {threads} threads", "Seconds", "Bare parallel loop", "Speed against the loop", "Threads' time in trials");
        Rows("local run", "local.db", bench.Time(bench.Topk, "run", file, "--store", "local.db"));
        Process[] nodes =
        [
            bench.Start(bench.Topk, "coordinator", "--store", "cluster.db", "--listen", Seed, "--http", Http),
            .. Enumerable.Range(0, threads).Select(_ => bench.Start(bench.Topk, "worker", "--seeds", Seed, "--threads", "1")),
        ];
        Measured clustered;
        try
        {
            Array.ForEach(nodes[1..], worker => AwaitLine(nodes[0], "joined with"));
            clustered = bench.Time(bench.Topk, "run", file, "--server", Http);
        }
        finally
        {
            Array.ForEach(nodes, node => node.Kill());
        }

        Rows("cluster on loopback", "cluster.db", clustered);

        void Rows(string name, string store, Measured whole)
        {
            var ledger = bench.Ledger(store, study.Name);
            var after = BareSeconds();
            (var bare, before) = ((before + after) / 2, after);
            var span = (ledger.Outline.Updated - ledger.Outline.Created).TotalSeconds;
            Row($"{name}, submission to last result | {span:F1} | {bare:F1} | {bare / span:P1} | {ledger.Outline.ComputeSeconds / threads / span:P1}");
            Row($"{name}, whole command with its report | {whole.Seconds:F1} | {bare:F1} | {bare / whole.Seconds:P1} | {ledger.Outline.ComputeSeconds / threads / whole.Seconds:P1}");
        }
    }

    private static double BareLoop(Study study, int replicates)
    {
        var cells = study.Points.Select(point => (point.Cell, point.Estimators.AsEnumerable())).ToList();
        return Clock(() => Parallel.For(0, replicates, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, replicate =>
            BatchRunner.Run(Batches.OfReplicate(study.Definition, replicate, cells), new(), Compute.Serial))).Seconds;
    }
}
