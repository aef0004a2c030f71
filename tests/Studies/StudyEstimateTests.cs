using TopK.Studies.Planning;

namespace TopK.Tests.Studies;

public class StudyEstimateTests
{
    [Fact]
    public void A_setting_that_is_not_timed_costs_what_its_own_adversary_does()
    {
        var study = new Study(StudyOf("{trials: 10, estimators: mle, grid: {n: {from: 100, to: 199, step: 1}, p: 0.1, L: 1, k: 1, delta: 1, adversary: [none, band]}}"));
        double Size(Point point) => StudyEstimate.Size(GraphSetting.Of(point.Cell, study.Settings));
        double Seconds(Point point) => Size(point) * (point.Cell.Adversary == "band" ? 1e-4 : 1e-6);
        var timed = 0;

        var estimate = StudyEstimate.Measure(new(study), points =>
        {
            timed++;
            return new(Seconds(points[0]), PerFit: 0, Size(points[0]));
        });

        Assert.InRange(timed, 2, 100);
        Assert.Equal(10 * study.Points.Sum(Seconds), estimate.Least.Seconds, 1e-6);
    }

    [Fact]
    public void What_is_stored_costs_nothing_more()
    {
        const string Grid = "grid: {n: 10, p: 1, L: [1, 2], k: 1, delta: 1}";
        var stored = InlineStudy.Of($"{{trials: 30, estimators: mle, {Grid}}}", Synthetic.Response(_ => 0.5)).Ledger.Index;
        Workload Rest(string yaml) => StudyEstimate.Measure(new(new(StudyOf(yaml)), stored), points => new(PerGraph: 100, PerFit: 1, Size: 145)).Likely;

        Assert.Equal(default, Rest($"{{trials: 20, estimators: mle, {Grid}}}"));
        Assert.Equal(20 * 100 + 2 * 20, Rest($"{{trials: 50, estimators: mle, {Grid}}}").Seconds, 1e-9);
        Assert.Equal(30 * 100 + 2 * 30, Rest($"{{trials: 30, estimators: [mle, borda], {Grid}}}").Seconds, 1e-9);
    }

    /// <summary>One search in twenty levels off at the target itself, and the real scheduler decides how long each goes on.</summary>
    [Theory]
    [InlineData("borda", "logistic")]
    [InlineData("mle", "lapse")]
    public void The_range_holds_a_study_with_plateaus(string estimator, string link)
    {
        string Yaml(string name, string outcomes) => $$"""
            search: {over: L, from: 1, to: 1e5, precision: 0.2, max-trials: 20000}
            estimators: {{name}}
            grid: {n: 50, p: 0.5, delta: 1, k: {from: 1, to: 40, step: 1}, link: {{outcomes}}}
            """;
        StudyEstimate Estimate(string yaml) => StudyEstimate.Measure(new(new(StudyOf(yaml))), _ => new(PerGraph: 0, PerFit: 1, Size: 1));
        double Recovery(Cell cell) => Math.Min(Reports.CoverageTests.Recovery(cell.L / 30.0, 0.9), cell.K % 20 == 0 ? 0.9 : 1);

        var (biased, consistent) = (Estimate(Yaml(estimator, link)), Estimate(Yaml("mle", "logistic")));
        var computed = InlineStudy.Of(Yaml(estimator, link), Synthetic.Response(Recovery)).FitsComputed;

        Assert.Equal((40, 0), (biased.MayLevelOff, consistent.MayLevelOff));
        Assert.InRange(computed, consistent.Most.Trials, biased.Most.Trials);
        Assert.Equal(consistent.Least, biased.Least);
    }

    [Fact]
    public void Searches_that_share_graphs_need_as_many_as_the_longest_of_them()
    {
        const string Yaml = "{search: {over: L, from: 1, to: 1e5, precision: 0.2}, estimators: mle, grid: {n: 50, p: 0.5, k: 1, delta: {from: 1, to: 49, step: 1}}}";
        var estimate = StudyEstimate.Measure(new(new(StudyOf(Yaml))), _ => new(PerGraph: 1, PerFit: 0, Size: 1));

        // From the steepest usual response to the flattest, in logits for each factor of e.
        double Recovery(Cell cell) => 1 / (1 + Math.Pow(cell.L / 30.0, -5 + 2.5 * (double)cell.Delta / 49));
        var run = InlineStudy.Of(Yaml, Synthetic.Response(Recovery));

        var graphs = run.Events.Max(happened => happened.Recorded?.From + happened.Recorded?.Count).Value;
        Assert.InRange(estimate.Likely.Graphs / graphs, 1 / 1.5, 1.5);
    }
}
