using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using TopK.Tests.Reports;

namespace TopK.Tests.Support;

/// <summary>The files of studies/, with all their cells and few trials.</summary>
internal static class ShippedStudies
{
    private static readonly ConcurrentDictionary<string, Lazy<InlineStudy>> Simulations = [];

    public static IEnumerable<string> Files => Directory.GetFiles(RepositoryPath("studies"), "*.yaml").Select(Path.GetFileName);

    public static void CopyTo(Sandbox sandbox)
    {
        Directory.CreateDirectory(sandbox.PathOf("studies"));
        foreach (var file in Directory.GetFiles(RepositoryPath("studies")))
        {
            var fewTrials = Regex.Replace(File.ReadAllText(file), "^trials: .*", "trials: 10", RegexOptions.Multiline);
            var shortSearches = Regex.Replace(fewTrials, @"^(search: .*?)(, max-trials: \d+)?}", "$1, max-trials: 300}", RegexOptions.Multiline);
            sandbox.Write($"studies/{Path.GetFileName(file)}", shortSearches);
        }
    }

    /// <summary>With the study's own keys and names, and made-up results.</summary>
    public static InlineStudy Simulated(string file)
    {
        // Here, where a missing Python skips this test and not just the first that asks.
        if (File.ReadAllText(RepositoryPath($"studies/{file}")).Contains("\ncode:", StringComparison.Ordinal))
        {
            Python.OfferHere();
        }

        return Simulations.GetOrAdd(file, _ => new(() => Simulate(file))).Value;
    }

    private static InlineStudy Simulate(string file)
    {
        using var sandbox = new Sandbox();
        CopyTo(sandbox);
        var (study, files) = InlineStudy.Load(sandbox.PathOf($"studies/{file}"));
        files.Dispose();
        static double Effort(Cell cell) => cell.HasSampler ? cell.Budget / 1000.0 : cell.L;
        var response = Synthetic.Response(cell => CoverageTests.Recovery(Effort(cell) * (double)(cell.Delta * cell.Delta), 0.9));
        return new InlineStudy(response).Run(study, threads: 8);
    }
}
