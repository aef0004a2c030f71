using TopK.Reports.Tables;

namespace TopK.Tests.Reports;

public class ExtensionTests
{
    private const string Grid = "n: 16, k: 2, p: 0.4, adversary: two-cliques";

    [Theory]
    [InlineData("trials: 15, estimators: mle", "L: 5, delta: 1", "trials: 33, estimators: [borda, mle, weighted-mle]", "L: [20, 5], delta: [0.5, 1]")]
    [InlineData("trials: 15", "L: 5, delta: [1, 3]", "trials: {min: 20, max: 500, half-width: 0.08}", "L: 5, delta: [1, 3]")]
    [InlineData("trials: {min: 10, max: 99, half-width: 0.2}", "L: 5, delta: [1, 3]", "trials: {min: 10, max: 333, half-width: 0.04}", "L: 5, delta: [1, 3]")]
    [InlineData("estimators: mle, search: {over: L, from: 1, to: 999, precision: 0.4}", "delta: 1", "estimators: [mle, borda], search: {over: L, from: 1, to: 999, precision: 0.2}", "delta: [1, 0.7]")]
    public void An_extended_study_does_only_the_new_work_and_gives_the_bytes_of_one_run(string first, string firstGrid, string then, string thenGrid)
    {
        var extension = $"{{{then}, grid: {{{Grid}, {thenGrid}}}}}";
        var (extended, direct) = (InlineStudy.Of($"{{{first}, grid: {{{Grid}, {firstGrid}}}}}"), InlineStudy.Of(extension));
        var before = extended.FitsComputed;

        extended.Run(extension, threads: 5, shuffle: new(1));

        Assert.InRange(before, 1, direct.FitsComputed - 1);
        Assert.Equal(direct.FitsComputed, extended.FitsComputed);
        Assert.Equal(Tables(direct), Tables(extended));
    }

    [Fact]
    public void Trials_beyond_a_narrowed_study_enter_no_table_and_are_kept()
    {
        string wide = $"{{trials: 200, grid: {{{Grid}, L: 5, delta: [1, 3]}}}}", narrow = $"{{estimators: mle, trials: {{min: 10, max: 200, half-width: 0.2}}, grid: {{{Grid}, L: 5, delta: 1}}}}";
        var run = InlineStudy.Of(wide).Run(narrow);

        Assert.Equal(Tables(InlineStudy.Of(narrow)), Tables(run));
        Assert.Equal(1200, run.Run(wide).FitsComputed);
    }

    [Fact]
    public void A_change_that_would_alter_results_is_refused_with_the_difference()
    {
        var run = InlineStudy.Of($"{{trials: 2, grid: {{{Grid}, L: 5, delta: 1}}}}");
        var events = run.Events.Count;

        var refusal = Assert.Throws<BadInputException>(() => run.Run($"{{trials: 2, seed: 2, reweight: {{target: 0.9}}, grid: {{{Grid}, L: 5, delta: 1}}}}")).Message;

        Assert.Contains("  seed: 1 in the store, 2 in the file\n  reweight.target: 0.95 in the store, 0.9 in the file\nRestore", refusal, StringComparison.Ordinal);
        Assert.Equal(events, run.Events.Count);
    }

    internal static string Tables(InlineStudy run) => string.Concat(StudyTables.Files.Select(run.Table));
}
