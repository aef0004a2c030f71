using System.Text.Json.Nodes;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>Trials a second beside a compiled loop in Numba, on one core, with the metrics that the loop has too.</summary>
internal static class TunedSuite
{
    private const int Turns = 5;

    private static readonly Setting[] Settings =
    [
        new(200, 0.25m, L: 20, Cells: 1, Graphs: 16_000),
        new(5000, 0.007m, L: 50, Cells: 1, Graphs: 600),
        new(200, 0.25m, L: 20, Cells: 16, Graphs: 1600),
        new(200, 0.25m, L: 1000, Cells: 16, Graphs: 1600),
    ];

    /// <summary>The two take turns, and each keeps its best. The peer leaves out its compilation, and topk the time of a run of one graph.</summary>
    public static void Run(Workbench bench)
    {
        Header("n, p, L", "Cells on a graph", "`tuned.py`", "topk", "Ratio");
        foreach (var setting in Settings)
        {
            var turns = Enumerable.Range(0, Turns)
                .Select(_ => (Peer: PeerRate(bench, setting), Short: Seconds(bench, setting with { Graphs = 1 }), Long: Seconds(bench, setting))).ToList();
            var peer = turns.Max(turn => turn.Peer);
            var own = setting.Cells * (setting.Graphs - 1) / (turns.Min(turn => turn.Long) - turns.Min(turn => turn.Short));
            Row($"{setting.N:N0}, {setting.P}, {setting.L:N0} | {setting.Cells} | {peer:N0} | {own:N0} | {own / peer:F2}");
        }
    }

    private static double PeerRate(Workbench bench, Setting setting)
    {
        var python = Environment.GetEnvironmentVariable("BENCH_NUMBA_PYTHON") ?? Python;
        var arguments = FormattableString.Invariant($"{setting.N} {setting.P} {setting.L} {setting.Cells} {setting.Graphs / 2}").Split(' ');
        return (double)JsonNode.Parse(bench.Time([.. OnOneCore, python, InRepository("bench/peers/tuned.py"), .. arguments]).Output)!["trials_a_second"]!;
    }

    private static double Seconds(Workbench bench, Setting setting)
    {
        var delta = setting.Cells == 1 ? "0.4" : "{from: 0.1, to: 0.4, step: 0.02}";
        var study = bench.Write("tuned.yaml", FormattableString.Invariant($$"""
            trials: {{setting.Graphs}}
            estimators: mle
            metrics: [exact, linf]
            grid: {n: {{setting.N}}, p: {{setting.P}}, L: {{setting.L}}, k: 10, delta: {{delta}}}
            """));
        return bench.Time([.. OnOneCore, bench.Topk, "run", study, "--threads", "1", "--store", $"{Guid.NewGuid()}.db"]).Seconds;
    }

    private sealed record Setting(int N, decimal P, int L, int Cells, int Graphs);
}
