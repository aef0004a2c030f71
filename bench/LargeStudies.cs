using TopK.Bench.Suites;

namespace TopK.Bench;

/// <summary>Stores of large studies, filled with <see cref="FakeResults"/>. </summary>
internal static class LargeStudies
{
    public static string EndlessFigure2 => Read("paper-figure2").Replace("trials: 50", "trials: 1e8", StringComparison.Ordinal);

    public static string Campaign => Read("campaign") + "revision: 1\n";

    /// <summary>100 graph settings of 1,000 cells, with three estimators.</summary>
    public static string ManyCells(int trials, int revision = 1) => $$"""
        name: cells
        revision: {{revision}}
        trials: {{trials}}
        grid:
          n: {from: 20, to: 115, step: 5}
          p: 0.5
          adversary: [none, two-cliques, hubs, band, clusters]
          k: 3
          L: [1, 2, 3, 5, 8, 12, 20, 30, 50, 80, 120, 200, 300, 500, 800, 1200, 2000, 3000, 5000, 8000]
          delta: {from: 0.02, to: 1, step: 0.02}
        """;

    /// <summary>Runs a study to its end, once for each workbench or BENCH_KEEP folder, and returns a fresh copy of its store.</summary>
    public static string Store(Workbench bench, string name, string study)
    {
        var kept = Environment.GetEnvironmentVariable("BENCH_KEEP") ?? bench.Folder;
        var (original, copy) = (Path.Combine(kept, $"{name}.db"), bench.PathOf($"{name}-{Guid.NewGuid():N}.db"));
        if (!File.Exists(original))
        {
            JournalSuite.Simulate(original, study, workers: 4, pace: 0, seconds: double.PositiveInfinity);
        }

        File.Copy(original, copy);
        return copy;
    }

    private static string Read(string study) => File.ReadAllText(Workbench.InRepository($"studies/{study}.yaml"));
}
