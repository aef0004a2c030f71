namespace TopK.Tests.Reports;

/// <summary>Each study has 1,000 cells with one true difference, so each cell is one more run of the same experiment.</summary>
public class PairedCoverageTests
{
    public static TheoryData<int> TrialCounts => [2, 3, 4, 6, 10, 30, 100];

    /// <summary>With no gap, every estimator's accuracy is K/n.</summary>
    [Theory]
    [MemberData(nameof(TrialCounts))]
    public void On_real_trials_with_no_gap_intervals_cover_zero(int trials)
    {
        var run = InlineStudy.Of($"{{trials: {trials}, estimators: [mle, borda], grid: {{n: 8, p: 0.7, k: [1, 3], delta: 0, L: {{from: 1, to: 500, step: 1}}}}}}");

        AssertCover(Row.Parse(run.Table("paired.csv")), truth: 0);
    }

    [Theory]
    [MemberData(nameof(TrialCounts))]
    public void Intervals_cover_a_true_difference_whether_disagreements_are_rare_or_common(int trials)
    {
        foreach (var (first, second) in new[] { (0.99, 0.97), (0.9, 0.5), (0.98, 0.02) })
        {
            var run = InlineStudy.Of(
                $"{{trials: {trials}, estimators: [borda, mle], grid: {{n: 8, p: 1, k: 2, delta: 1, L: {{from: 1, to: 1000, step: 1}}}}}}",
                batch => Synthetic.Result(batch, (cell, name, replicate) => Synthetic.Uniform(1, cell, name, replicate) < (name == "mle" ? first : second)));

            AssertCover(Row.Parse(run.Table("paired.csv")).FindAll(row => row["metric"] == "exact"), first - second);
        }
    }

    [Fact]
    public void Errors_that_never_differ_have_no_interval()
    {
        var run = InlineStudy.Of("{trials: 5, estimators: [mle, mle-er], grid: {n: 8, p: 1, k: 1, delta: 1, L: 50}}");

        var rows = Row.Parse(run.Table("paired.csv")).ToDictionary(row => row["metric"]);

        Assert.Equal(("0", "", ""), (rows["linf"]["difference"], rows["linf"]["low"], rows["linf"]["high"]));
        Assert.InRange(rows["accuracy"].Number("high"), 0.5, 1);
    }

    private static void AssertCover(List<Row> rows, double truth)
    {
        foreach (var ofMetric in rows.GroupBy(row => row["metric"]))
        {
            Assert.Equal(1000, ofMetric.Count());
            Assert.InRange(ofMetric.Count(row => row.Number("low") <= truth && truth <= row.Number("high")), 935, 1000);
            Assert.All(ofMetric, row => Assert.InRange(truth, row.Number("simultaneous_low"), row.Number("simultaneous_high")));
            Assert.All(ofMetric, row => Assert.True(row.Number("low") < row.Number("high")));
        }
    }
}
