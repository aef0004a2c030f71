using System.Diagnostics;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using TopK.Reports.Statistics;
using TopK.Studies.Files;

namespace TopK.Tests.Support;

/// <summary>Shorthands that every test may use.</summary>
internal static class Given
{
    /// <summary>Generous, because a deadline only ends a test that has already failed.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(3);

    public static bool RunsLongTests => Environment.GetEnvironmentVariable("TOPK_TEST_LONG") == "1";

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static string RepositoryPath(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Orchestrator.sln")))
        {
            folder = folder.Parent;
        }

        return Path.Combine(folder.FullName, relative);
    }

    public static List<Row> Reference(string name) => Row.Read(RepositoryPath($"tests/reference/{name}"));

    public static Graph GraphOf(IReadOnlyList<Row> edges) =>
        new(edges.Max(edge => Math.Max(edge.Whole("a"), edge.Whole("b"))) + 1, edges.Select(edge => (edge.Whole("a"), edge.Whole("b"))));

    public static RandomStream Stream(int seed) => StreamKey.Of(seed).Open();

    public static double[] DrawShares(this OutcomeModel model, Graph graph)
    {
        var outcomes = model.Outcomes(graph, model.TruthOf(0), replicate: 0);
        OutcomeModel.Draw([outcomes], counts: null);
        return [.. outcomes.Chances];
    }

    public static Mean Of(this SeriesSummary row, string metric) => row.Means[row.Series.Measures.IndexOf(metric)];

    public static StudyDefinition StudyOf(string yaml) => new StudyFile("study.yaml", yaml).Parse();

    public static int ReleasedFormat(StudyDefinition study) => TopK.Messages.Released.ReleasedForms.LeastFormat(study.ToData());

    /// <summary>A study whose trials are said to need so many bytes for each item.</summary>
    public static StudyDefinition StudyOf(string yaml, long bytesPerItem)
    {
        var study = StudyOf(yaml);
        Grid Sized(Grid grid) => grid with { TrialBytes = [.. TrialSizes.SizedCells(grid, study).Select(cell => bytesPerItem * cell.N)] };
        return study with { Grids = [.. study.Grids.Select(Sized)] };
    }

    /// <summary>Skips where a tool is missing, except in CI, where that is a failure.</summary>
    public static void Require(bool isPresent, string what)
    {
        Assert.False(!isPresent && Environment.GetEnvironmentVariable("CI") == "true", $"With CI=true this test must run, and it needs {what}.");
        Assert.SkipUnless(isPresent, $"It needs {what}.");
    }

    /// <summary>For a test that takes ten seconds or more.</summary>
    public static void RequireTime() => Assert.SkipUnless(RunsLongTests, "It is long. TOPK_TEST_LONG=1 runs it, as CI does.");

    public static string? OnPath(string program) =>
        Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    public static Task Until(Func<bool> holds, Func<string> describe) => Until(() => Task.FromResult(holds()), describe);

    public static async Task Until(Func<Task<bool>> holds, Func<string> describe)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(clock.Elapsed.TotalSeconds < 5 ? 50 : 200, Cancellation))
        {
            if (clock.Elapsed > Deadline)
            {
                Assert.Fail($"Timed out waiting for {describe()}");
            }
        }
    }
}
