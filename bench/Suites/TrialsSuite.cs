using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>Trials a second beside the last release. The two take turns, and must write the same tables.</summary>
internal static class TrialsSuite
{
    private const int Cells = 31, Few = 4, Many = 304;

    /// <summary>A short run's time is taken from a long one's, which leaves out the start and the report.</summary>
    public static void Run(Workbench bench)
    {
        Header("L", "846bf73", "This version", "Speed-up");
        foreach (var comparisons in new[] { 8, 64, 100, 1000 })
        {
            string Study(int trials) => bench.Write($"grid-{trials}.yaml", $$"""
                revision: 1
                trials: {{trials}}
                estimators: mle
                grid: {n: 200, p: 0.25, L: {{comparisons}}, delta: {from: 0.02, to: 0.62, step: 0.02}, k: 10, adversary: two-cliques, scores: linear}
                """);
            var (few, many) = (Best(bench, Study(Few), turns: 2), Best(bench, Study(Many), turns: 2));
            var (before, now) = (Cells * (Many - Few) / (many.Before - few.Before), Cells * (Many - Few) / (many.Now - few.Now));
            Row($"{comparisons:N0} | {before:N0} | {now:N0} | {now / before:F2}×");
        }
    }

    public static void RunCampaign(Workbench bench)
    {
        var (before, now) = Best(bench, InRepository("bench/campaign-sample.yaml"), turns: 1);
        Header("846bf73", "This version", "Speed-up");
        Row($"{before:F1} s | {now:F1} s | {before / now:F2}×");
    }

    private static (double Before, double Now) Best(Workbench bench, string study, int turns)
    {
        double Seconds(string topk, string folder) => bench.Time(topk, "run", study, "--store", $"{Guid.NewGuid()}.db", "--out", folder).Seconds;
        var times = Enumerable.Range(0, turns).Select(_ => (Before: Seconds(bench.Release, "before"), Now: Seconds(bench.Topk, "now"))).ToList();
        return File.ReadAllText(bench.PathOf("before/summary.csv")) == File.ReadAllText(bench.PathOf("now/summary.csv"))
            ? (times.Min(time => time.Before), times.Min(time => time.Now))
            : throw new InvalidOperationException($"The two versions disagree on {study}.");
    }
}
