using TopK.Tests.Reports;

namespace TopK.Tests.Studies;

public class MetricsKeyTests
{
    [Fact]
    public void The_usual_metrics_in_any_order_are_the_default() =>
        Assert.Equal(StudyOf(Study("")), StudyOf(Study("metrics: [graph, L2, linf],")));

    [Fact]
    public void What_is_not_asked_for_has_no_column_and_is_not_stored()
    {
        var (run, usual) = (InlineStudy.Of(Study("metrics: l2,")), InlineStudy.Of(Study("")));
        var (trials, summary) = (Row.Parse(run.TrialsCsv), Row.Parse(run.SummaryCsv));

        Assert.Equal("estimator replicate status accuracy exact l2 revision cause", string.Join(' ', trials[0].Columns.Skip(7)));
        Assert.All(trials.Zip(Row.Parse(usual.TrialsCsv)).Concat(summary.Zip(Row.Parse(usual.SummaryCsv))), pair =>
            Assert.All(pair.First.Columns, column => Assert.Equal(pair.Second[column], pair.First[column])));
        Assert.Equal(usual.Table("thresholds.csv"), run.Table("thresholds.csv"));
        Assert.All(run.Events.SelectMany(happened => happened.Recorded?.Graphs ?? []), graph => Assert.Empty(graph.Gap));
    }

    [Theory]
    [InlineData("trials: 20, grid: {L: [3, 30], ")]
    [InlineData("revision: 1, trials: {min: 10, max: 90, half-width: 0.15}, grid: {L: [3, 30], ")]
    [InlineData("search: {over: L, from: 1, to: 999, precision: 0.5}, grid: {")]
    public void A_metric_is_computed_once_whatever_it_is_listed_with_and_the_tables_equal_a_fresh_runs(string sampling)
    {
        string With(string metrics) => $"{{metrics: [{metrics}], estimators: [mle, borda], {sampling}n: 12, p: 0.6, k: 2, delta: 1}}}}";
        var run = new InlineStudy().Run(With("exact"), mostBatches: 3);
        foreach (var (metrics, computes) in new[] { ("linf, l2, graph", true), ("l2", false), ("l2, linf", false), ("kendall", true), ("kendall, graph", false), ("exact", false) })
        {
            var before = run.FitsComputed;

            run.Run(With(metrics), threads: 3, shuffle: new(1));

            Assert.Equal(ExtensionTests.Tables(InlineStudy.Of(With(metrics))), ExtensionTests.Tables(run));
            Assert.Equal((computes, StudyState.Finished), (run.FitsComputed > before, run.Status.State));
        }
    }

    private static string Study(string keys) => $"{{{keys} trials: 9, target: 0.5, grid: {{n: 20, p: 0.3, L: [1, 99], k: 2, delta: 1, adversary: hubs}}}}";
}
