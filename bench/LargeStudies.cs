using TopK.Bench.Suites;

namespace TopK.Bench;

/// <summary>Stores of large studies, filled with <see cref="FakeResults"/>. </summary>
internal static class LargeStudies
{
    public static string EndlessFigure2 => Read("paper-figure2").Replace("trials: 50", "trials: 1e8", StringComparison.Ordinal);

    public static string Campaign => Read("campaign");

    /// <summary>100 graph settings of 1,000 cells, with three estimators.</summary>
    public static string ManyCells(int trials) => $$"""
        name: cells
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
    public static string Store(Workbench bench, string name, string study) =>
        CopyOf(bench, name, path => JournalSuite.Simulate(path, study, workers: 4, pace: 0, seconds: double.PositiveInfinity));

    /// <summary>As <see cref="Store"/>, but written by the last release's coordinator.</summary>
    public static string ReleasedStore(Workbench bench, string name, string study) => CopyOf(bench, $"{name}-released", path =>
    {
        using var coordinator = new CoordinatorProcess(bench, bench.Release, path);
        var workers = Enumerable.Range(0, 4).Select(_ => new SocketWorker(CoordinatorProcess.Seed, tls: null, pace: 0)).ToList();
        bench.Time(bench.Release, "run", bench.Write($"{name}.yaml", study), "--server", CoordinatorProcess.Server, "--out", $"{name}-first");
        workers.ForEach(worker => worker.Dispose());
        coordinator.Stop();
    });

    /// <summary>The very batches of <see cref="ReleasedStore"/>, in today's format.</summary>
    public static string MergedStore(Workbench bench, string name, string study) =>
        CopyOf(bench, $"{name}-merged", path => bench.Time(bench.Topk, "merge", ReleasedStore(bench, name, study), "--store", path));

    /// <summary>Gives a stored study a new definition, and computes nothing.</summary>
    public static void Extend(Workbench bench, string topk, string store, string name, string study)
    {
        using var coordinator = new CoordinatorProcess(bench, topk, store);
        bench.Time(topk, "run", bench.Write($"{name}.yaml", study), "--server", CoordinatorProcess.Server, "--detach");
        coordinator.Stop();
    }

    private static string CopyOf(Workbench bench, string name, Action<string> create)
    {
        var kept = Environment.GetEnvironmentVariable("BENCH_KEEP") ?? bench.Folder;
        var (original, copy) = (Path.Combine(kept, $"{name}.db"), bench.PathOf($"{name}-{Guid.NewGuid():N}.db"));
        if (!File.Exists(original))
        {
            create(original);
        }

        File.Copy(original, copy);
        return copy;
    }

    private static string Read(string study) => File.ReadAllText(Workbench.InRepository($"studies/{study}.yaml"));
}
