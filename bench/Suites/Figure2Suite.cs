using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>The whole Figure 2 process, from start to written report, beside the last release and the NumPy baseline.</summary>
internal static class Figure2Suite
{
    public static void Run(Workbench bench)
    {
        var study = InRepository("studies/paper-figure2.yaml");
        string[] Command(string topk, string? store = null) => [topk, "run", study, "--store", store ?? $"{Guid.NewGuid()}.db"];
        var turns = Enumerable.Range(0, 7).Select(_ => new[]
        {
            (Name: ReleaseName, Run: bench.Time(Command(bench.Release))),
            (Name: "This version", Run: bench.Time(Command(bench.Topk))),
            (Name: $"{ReleaseName}, with nothing to compute", Run: bench.Time(Command(bench.Release, "before.db"))),
            (Name: "This version, with nothing to compute", Run: bench.Time(Command(bench.Topk, "now.db"))),
        });
        var runs = turns.SelectMany(turn => turn).GroupBy(each => each.Name, (_, all) => Median(all, each => each.Run.Seconds)).ToList();
        var baseline = bench.BaselineSeconds("figure2");

        Header("Figure 2, whole process", "Seconds", "Peak memory", "Against NumPy");
        Row($"NumPy baseline, `paper` schedule | {baseline:F1} | | 1×");
        foreach (var (name, run) in runs)
        {
            Row($"{name} | {run.Seconds:F2} | {run.PeakMegabytes:F0} MB | {baseline / run.Seconds:F1}×");
        }
    }
}
