using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>The whole Figure 2 process, from start to written report, beside the NumPy baseline.</summary>
internal static class Figure2Suite
{
    public static void Run(Workbench bench)
    {
        var study = InRepository("studies/paper-figure2.yaml");
        var onPaperSchedule = bench.Write("paper.yaml", File.ReadAllText(study) + "reweight: {schedule: paper}\n");
        Measured Study(string[] topk, string file) => bench.Time([.. topk, "run", file, "--store", $"{Guid.NewGuid()}.db"]);
        (string, Measured)[] runs =
        [
            ("published build, `certified` schedule", Median(Enumerable.Range(0, 3).Select(_ => Study([bench.Topk], study)), run => run.Seconds)),
            ("plain build, `certified` schedule", Study(["dotnet", Path.Combine(AppContext.BaseDirectory, "topk.dll")], study)),
            ("published build, `paper` schedule", Study([bench.Topk], onPaperSchedule)),
        ];
        var baseline = (double)bench.Peer("baseline.py", "figure2")["seconds"]!;

        Header("Figure 2, whole process", "Seconds", "Peak memory", "Against NumPy");
        Row($"NumPy baseline, `paper` schedule | {baseline:F1} | | 1×");
        foreach (var (name, run) in runs)
        {
            Row($"{name} | {run.Seconds:F1} | {run.PeakMegabytes:F0} MB | {baseline / run.Seconds:F1}×");
        }
    }
}
