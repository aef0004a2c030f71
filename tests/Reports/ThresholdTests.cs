using TopK.Studies.Sampling;
using TopK.Tests.WorkerNode;

namespace TopK.Tests.Reports;

public class ThresholdTests
{
    private const string Search = "{estimators: mle, search: {over: L, from: 10, to: 1000, target: 0.9, max-trials: 5000}, grid: {n: 20, k: 1, p: 0.5, delta: 1}}";

    [Fact]
    public void Searches_match_the_independent_thresholds_and_their_slope_is_minus_two()
    {
        var run = InlineStudy.Of("""
            estimators: mle
            search: {over: L, from: 1, to: 100000, target: 0.5, precision: 0.05}
            grid: {n: 100, k: 5, p: 0.3, delta: [0.1, 0.2, 0.4]}
            """);
        var summary = run.Summary;

        var rows = Row.Parse(run.Table("thresholds.csv"));
        TestContext.Current.TestOutputHelper.WriteLine(run.Table("thresholds.csv") + run.Table("slopes.csv"));
        Assert.Equal(3, rows.Count);
        foreach (var (known, row) in Reference("thresholds.csv").Zip(rows))
        {
            var error = (row.Number("high") - row.Number("low")) / 2 / 1.96;
            Assert.Equal((known["delta"], "ok"), (row["delta"], row["status"]));
            Assert.Equal(known.Number("L"), row.Number("threshold"), 3 * double.Hypot(error, known.Number("L_se")));
            Assert.Equal(1, row.Number("comparisons") / (3000 * row.Number("threshold")), 1e-4);
            Assert.Equal(1, row.Number("observed_comparisons") / (1485 * row.Number("threshold")), 0.01);
        }

        Assert.Equal(-2, summary.PowerLaws.Single().Slope, 0.1);
    }

    [Theory]
    [InlineData(0.01, "below-range")]
    [InlineData(6, "below-range")]
    [InlineData(1500, "above-range")]
    [InlineData(1e9, "above-range")]
    public void A_target_outside_the_range_is_never_a_number(double threshold, string status)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var row = Thresholds(InlineStudy.Of(Search, Synthetic.Response(cell => CoverageTests.Recovery(cell.L / threshold, 0.9), seed))).Single();
            Assert.Equal((status, "", "", ""), (row["status"], row["threshold"], row["low"], row["comparisons"]));
        }
    }

    [Theory]
    [InlineData("flat at the target")]
    [InlineData("falling")]
    [InlineData("a step")]
    [InlineData("at the lower end")]
    [InlineData("at the upper end")]
    public void An_awkward_response_ends_within_the_limit_and_claims_no_wrong_threshold(string shape)
    {
        Func<Cell, double> chance = shape switch
        {
            "flat at the target" => _ => 0.9,
            "falling" => cell => cell.L < 100 ? 1 : 0.2,
            "a step" => cell => cell.L < 77 ? 0 : 1,
            "at the lower end" => cell => CoverageTests.Recovery(cell.L / 10.0, 0.9),
            _ => cell => CoverageTests.Recovery(cell.L / 1000.0, 0.9),
        };
        var truth = shape switch { "a step" => 77, "at the lower end" => 10, "at the upper end" => 1000, _ => double.NaN };
        for (var seed = 0; seed < 50; seed++)
        {
            var found = InlineStudy.Of(Search, Synthetic.Response(chance, seed)).Summary.Thresholds.Single();
            Assert.InRange(found.Trials, 100, 5000);
            Assert.Contains(found.Status, HonestStatuses(shape));
            Assert.True(found.Status != ThresholdStatus.Ok || Math.Abs(found.Value / truth - 1) < 0.12, $"seed {seed}: {found.Value}");
        }
    }

    [Theory]
    [InlineData("0.15", 12_000)]
    [InlineData("0.05", 72_000)]
    public void The_default_limit_of_a_search_follows_its_precision(string precision, int limit)
    {
        var study = $"{{estimators: mle, search: {{over: L, from: 1, to: 1000, precision: {precision}}}, grid: {{n: 20, k: 1, p: 0.5, delta: 1}}}}";

        var found = InlineStudy.Of(study, batch => Synthetic.Result(batch, (_, _, replicate) => replicate % 10 > 0)).Summary.Thresholds.Single();

        Assert.Equal((limit, ThresholdStatus.Imprecise), (StudyOf(study).Search.MaxTrials, found.Status));
        Assert.InRange(found.Trials, limit / 2, limit);
    }

    [Fact]
    public void Under_revision_2_a_grid_interpolates_in_the_logarithm_and_says_when_it_cannot()
    {
        int[] successes = [10, 30, 70, 80];
        var run = InlineStudy.Of(
            "{revision: 2, estimators: mle, trials: 100, target: [0.05, 0.4, 0.78, 0.9], grid: {n: 9, k: 1, p: 1, L: [1, 2, 32, 64], delta: 1}}",
            batch => Synthetic.Result(batch, (cell, _, replicate) => replicate < successes[Array.IndexOf([1, 2, 32, 64], cell.L)]));

        Assert.Equal([("below-range", ""), ("ok", "4"), ("imprecise", "55.7152"), ("above-range", "")], Thresholds(run).Select(row => (row["status"], row["threshold"])));
    }

    [Theory]
    [InlineData(Search)]
    [InlineData("{estimators: mle, trials: 20, grid: {n: 20, k: 1, p: 0.5, delta: 1, L: [1, 100]}}")]
    public void Failed_or_missing_trials_give_no_threshold(string study)
    {
        Assert.Equal("failed-trials", Thresholds(InlineStudy.Of(study, BatchRunnerTests.Failing(new ArithmeticException()))).Single()["status"]);
        Assert.Equal("incomplete", Thresholds(new InlineStudy().Run(study, mostBatches: 1)).Single()["status"]);
    }

    private static ThresholdStatus[] HonestStatuses(string shape) => shape switch
    {
        "a step" => [ThresholdStatus.Ok, ThresholdStatus.Imprecise],
        "at the lower end" => [ThresholdStatus.Ok, ThresholdStatus.Imprecise, ThresholdStatus.BelowRange],
        "at the upper end" => [ThresholdStatus.Ok, ThresholdStatus.Imprecise, ThresholdStatus.AboveRange],
        _ => [ThresholdStatus.Imprecise, ThresholdStatus.BelowRange, ThresholdStatus.AboveRange],
    };

    private static List<Row> Thresholds(InlineStudy run) => Row.Parse(run.Table("thresholds.csv"));
}
