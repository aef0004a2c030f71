using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>Whole commands beside the first release. The two take turns, since the machine's speed drifts.</summary>
internal static class ReleaseSuite
{
    private const int Turns = 7;

    public static void Run(Workbench bench)
    {
        var tiny = bench.Write("tiny.yaml", "{trials: 200000, estimators: mle, grid: {n: 20, p: 0.5, L: 10, k: 2, delta: 0.5}}");
        Header($"Whole command, median of {Turns}", "First release", "This version", "Speed-up");
        foreach (var (name, study) in new[] { ("Figure 2", InRepository("studies/paper-figure2.yaml")), ("200,000 tiny trials", tiny) })
        {
            double Seconds(string topk) => bench.Time(topk, "run", study, "--store", $"{Guid.NewGuid()}.db").Seconds;
            var turns = Enumerable.Range(0, Turns).Select(_ => (Before: Seconds(bench.Release), Now: Seconds(bench.Topk))).ToList();
            var (before, now) = (Median(turns, turn => turn.Before).Before, Median(turns, turn => turn.Now).Now);
            Row($"{name} | {before:F2} s | {now:F2} s | {before / now:F2}×");
        }
    }
}
