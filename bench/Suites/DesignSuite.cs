using System.Text.Json.Nodes;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>Trials of sets beside a compiled loop in Numba, on one core.</summary>
internal static class DesignSuite
{
    private const int Turns = 3;

    private static readonly Setting[] Settings =
    [
        Rankings(n: 200, count: 2800, size: 5, trials: 8000),
        Rankings(n: 5000, count: 100_000, size: 3, trials: 300),
    ];

    /// <summary>The two take turns, and each keeps its best. The peer leaves out its compilation, and topk the time of a run of one trial.</summary>
    public static void Run(Workbench bench)
    {
        Header("Work", "`tuned_designs.py`", "topk", "Ratio");
        foreach (var setting in Settings)
        {
            var turns = Enumerable.Range(0, Turns)
                .Select(_ => (Peer: PeerRate(bench, setting), Short: Seconds(bench, setting, 1), Long: Seconds(bench, setting, setting.Trials))).ToList();
            var peer = turns.Max(turn => turn.Peer);
            var own = (setting.Trials - 1) / (turns.Min(turn => turn.Long) - turns.Min(turn => turn.Short));
            Row($"{setting.Label} | {peer:N0} | {own:N0} | {own / peer:F2}");
        }
    }

    private static Setting Rankings(int n, int count, int size, int trials) => new(
        FormattableString.Invariant($"`mle`, {count:N0} sets of {size} among {n:N0} items"),
        $"rankings {n} {count} {size} {trials / 2}",
        $"estimators: mle, metrics: linf, grid: {{n: {n}, L: 1, scores: 'uniform:kappa=2.718282', graph: 'drawn:count={count}:size={size}'}}",
        trials);

    private static double PeerRate(Workbench bench, Setting setting)
    {
        var python = Environment.GetEnvironmentVariable("BENCH_NUMBA_PYTHON") ?? Python;
        var output = bench.Time([.. OnOneCore, python, InRepository("bench/peers/tuned_designs.py"), .. setting.PeerArguments.Split(' ')]).Output;
        return (double)JsonNode.Parse(output)!["trials_a_second"]!;
    }

    private static double Seconds(Workbench bench, Setting setting, int trials)
    {
        var study = bench.Write("design.yaml", $"{{trials: {trials}, {setting.Keys}}}");
        return bench.Time([.. OnOneCore, bench.Topk, "run", study, "--threads", "1", "--store", $"{Guid.NewGuid()}.db"]).Seconds;
    }

    private sealed record Setting(string Label, string PeerArguments, string Keys, int Trials);
}
