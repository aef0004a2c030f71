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
                trials: {{trials}}
                estimators: mle
                grid: {n: 200, p: 0.25, L: {{comparisons}}, delta: {from: 0.02, to: 0.62, step: 0.02}, k: 10, adversary: two-cliques, scores: linear}
                """);
            var (few, many) = (Best(bench, Study(Few), turns: 2), Best(bench, Study(Many), turns: 2));
            var (before, now) = (Cells * (Many - Few) / (many.Before - few.Before), Cells * (Many - Few) / (many.Now - few.Now));
            Row($"{comparisons:N0} | {before:N0} | {now:N0} | {now / before:F2}×");
        }
    }

    /// <summary>The bytes of the journal's events for each fit. This version writes format 3.</summary>
    public static void RunStorage(Workbench bench)
    {
        Header("Cells on a graph; trials", "846bf73", "This version", "Ratio");
        foreach (var (cells, trials) in new[] { (1, 20_000), (31, 500), (2000, 2) })
        {
            var study = bench.Write("stored.yaml", $"{{trials: {trials}, grid: {{n: 30, p: 0.5, L: {{from: 11, to: {10 + cells}, step: 1}}, k: 3, delta: 0.3}}}}");
            double Bytes(string topk)
            {
                var path = bench.PathOf($"{Guid.NewGuid()}.db");
                bench.Time(topk, "run", study, "--store", path);
                using var store = Coordinator.Storage.Store.At(path);
                using var journal = store.OpenJournal("stored");
                return journal.ReadAll().Sum(entry => entry.Bytes.Length) / (3.0 * cells * trials);
            }

            var (before, now) = (Bytes(bench.Release), Bytes(bench.Topk));
            Row($"{cells:N0}; {trials:N0} | {before:F1} | {now:F1} | {now / before:F2}");
        }
    }

    /// <summary>Core-seconds to every threshold of the campaign's sample. The release has one revision, and always records the usual metrics.</summary>
    public static void RunCampaign(Workbench bench)
    {
        var sample = File.ReadAllText(InRepository("bench/campaign-sample.yaml"));
        double Seconds(string topk, string keys, string folder) =>
            bench.Time(topk, "run", bench.Write("sample.yaml", keys + sample), "--threads", "1", "--store", $"{Guid.NewGuid()}.db", "--out", folder).CpuSeconds;
        var turns = Enumerable.Range(0, 3).Select(_ => (
            Release: Seconds(bench.Release, "", "before"),
            Exact: Seconds(bench.Topk, "revision: 1\nmetrics: [exact]\n", "now"),
            Usual: Seconds(bench.Topk, "", "usual"))).ToList();
        if (File.ReadAllText(bench.PathOf("before/thresholds.csv")) != File.ReadAllText(bench.PathOf("now/thresholds.csv")))
        {
            throw new InvalidOperationException("The two versions disagree on the thresholds.");
        }

        var (release, exact, usual) = (turns.Min(turn => turn.Release), turns.Min(turn => turn.Exact), turns.Min(turn => turn.Usual));
        Header("Run", "Core-seconds", "Speed-up");
        Row($"846bf73 | {release:F1} |");
        Row($"`revision: 1`, `metrics: [exact]` | {exact:F1} | {release / exact:F2}×");
        Row($"The defaults | {usual:F1} | {release / usual:F2}×");
    }

    private static (double Before, double Now) Best(Workbench bench, string study, int turns)
    {
        // The release has that revision alone, and no key for it.
        var pinned = bench.Write($"pinned-{Path.GetFileName(study)}", $"revision: 1\n{File.ReadAllText(study)}");
        double Seconds(string topk, string folder) => bench.Time(topk, "run", topk == bench.Release ? study : pinned, "--store", $"{Guid.NewGuid()}.db", "--out", folder).Seconds;
        var times = Enumerable.Range(0, turns).Select(_ => (Before: Seconds(bench.Release, "before"), Now: Seconds(bench.Topk, "now"))).ToList();
        return File.ReadAllText(bench.PathOf("before/summary.csv")) == File.ReadAllText(bench.PathOf("now/summary.csv"))
            ? (times.Min(time => time.Before), times.Min(time => time.Now))
            : throw new InvalidOperationException($"The two versions disagree on {study}.");
    }
}
