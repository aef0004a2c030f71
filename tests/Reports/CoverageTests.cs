using MathNet.Numerics.Distributions;
using TopK.Reports.Statistics;
using TopK.Studies.Sampling;

namespace TopK.Tests.Reports;

/// <summary>On responses whose truth is known, 95 % intervals must cover it in 93 to 98 % of 1,000 seeded runs.</summary>
public class CoverageTests
{
    private const int Runs = 1000;

    [Theory]
    [InlineData("L", 187.3, 0.5, 0.05)]
    [InlineData("L", 2712.0, 0.9, 0.05)]
    [InlineData("L", 41.0, 0.9, 0.15)]
    [InlineData("L", 2.6, 0.5, 0.05)]
    [InlineData("delta", 0.31, 0.5, 0.03)]
    [InlineData("p", 0.083, 0.9, 0.1)]
    public void A_search_covers_its_threshold(string over, double threshold, double target, double precision)
    {
        RequireTime();
        var (range, grid) = over switch
        {
            "L" => ("from: 1, to: 100000", "p: 1, delta: 1"),
            "p" => ("from: 0.005, to: 1", "L: 1, delta: 1"),
            _ => ("from: 0.01, to: 3", "L: 1, p: 1"),
        };
        var study = string.Create(CultureInfo.InvariantCulture, $"{{estimators: mle, search: {{over: {over}, {range}, target: {target}, precision: {precision}}}, grid: {{n: 9, k: 1, {grid}}}}}");
        double Chance(double value) => Recovery(Math.Pow(value / threshold, over == "delta" ? 2 : 1), target);

        // Between whole numbers the threshold is defined by interpolation.
        var (below, above) = (Math.Floor(threshold), Math.Floor(threshold) + 1);
        var truth = over != "L" ? threshold : below * Math.Pow(above / below, (target - Chance(below)) / (Chance(above) - Chance(below)));

        AssertCovers(study, seed => Synthetic.Response(cell => Chance((double)cell[GridKeys.Searchable.Single(key => key.Name == over)].Number), seed), summary =>
        {
            var found = summary.Thresholds.Single();
            Assert.Equal(ThresholdStatus.Ok, found.Status);
            Assert.InRange(Math.Max(found.High / found.Value, found.Value / found.Low), 1, 1 + precision + 1e-9);
            return found.Low <= truth && truth <= found.High;
        });
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0.8)]
    public void Adaptive_trial_counts_cover_the_probability(double chance) => AssertCovers(
        "{estimators: mle, trials: {min: 50, max: 5000, half-width: 0.05}, grid: {n: 9, k: 1, p: 1, L: 1, delta: 1}}",
        seed => Synthetic.Response(_ => chance, seed),
        summary =>
        {
            var row = summary.Rows.Single();
            Assert.InRange(row.ExactInterval.HalfWidth, 0.04, 0.05);
            return row.ExactInterval.Low <= chance && chance <= row.ExactInterval.High;
        });

    /// <summary>Taking these cells for independent would make the interval too narrow. Revision 2 adds no error of interpolating, which would hide that.</summary>
    [Fact]
    public void A_grids_threshold_allows_for_cells_that_share_graphs() => AssertCovers(
        "{revision: 2, estimators: mle, trials: 200, target: 0.5, grid: {n: 9, k: 1, p: 1, L: [1, 10, 100, 1000], delta: 1}}",
        seed => Correlated(seed, cell => 0.05 + 0.3 * Math.Log10(cell.L)),
        summary => summary.Thresholds.Single() is var found && found.Low <= Math.Sqrt(1000) && Math.Sqrt(1000) <= found.High);

    /// <summary>Here sharing makes the thresholds err together, so that their slope is more precise than it would seem.</summary>
    [Fact]
    public void A_slope_allows_for_thresholds_that_share_graphs() => AssertCovers(
        "{revision: 2, estimators: mle, trials: 200, target: 0.5, grid: [{n: 9, k: 1, p: 1, L: [100, 1000], delta: 1}, {n: 9, k: 1, p: 1, L: [1, 10], delta: 10}]}",
        seed => Correlated(seed, cell => 0.5 + 0.5 * (Math.Log10(cell.L * Math.Pow((double)cell.Delta, 2)) - 2.5)),
        summary => summary.PowerLaws.Single().Interval is var slope && slope.Low <= -2 && slope.High >= -2);

    [Fact]
    public void A_slope_through_searches_covers_the_true_one() => AssertCovers(
        "{estimators: mle, search: {over: L, from: 1, to: 100000, target: 0.5, precision: 0.15}, grid: {n: 9, k: 1, p: 1, delta: [0.1, 0.2, 0.4]}}",
        seed => Correlated(seed, cell => Recovery(cell.L * Math.Pow((double)cell.Delta, 2) / 9, 0.5)),
        summary => summary.PowerLaws.Single().Interval is var slope && slope.Low <= -2 && slope.High >= -2);

    /// <summary>
    /// The chance that none of 60 pairs is inverted, each with a normal error: skewed as real recovery curves are,
    /// and not the logistic that the search fits. It equals the target where the effort is 1.
    /// </summary>
    internal static double Recovery(double effort, double target) =>
        Math.Pow(Normal.CDF(0, 1, Normal.InvCDF(0, 1, Math.Pow(target, 1 / 60.0)) * Math.Sqrt(effort)), 60);

    /// <summary>Nine times in ten, a trial's luck is that of its graph.</summary>
    private static Func<Batch, BatchResult> Correlated(int seed, Func<Cell, double> chance) => batch => Synthetic.ResultBySeries(batch, (cell, estimator) =>
    {
        var (sharing, threshold) = (Synthetic.Uniforms(-seed - 1, cell, estimator), chance(cell));
        var (own, shared) = (Synthetic.Uniforms(seed, cell, estimator), Synthetic.Uniforms(seed, cell.With(GridKeys.L, 0).With(GridKeys.Delta, 0), estimator));
        return replicate => (sharing(replicate) < 0.9 ? shared : own)(replicate) < threshold;
    });

    private static void AssertCovers(string study, Func<int, Func<Batch, BatchResult>> response, Func<StudySummary, bool> covers)
    {
        var summaries = Enumerable.Range(0, Runs).Select(seed => InlineStudy.Of(study, response(seed)).Summary).ToList();
        var covered = summaries.Count(covers);
        TestContext.Current.TestOutputHelper.WriteLine($"covered {covered} of {Runs}, with {summaries.Average(summary => summary.Rows.Sum(row => row.Trials)):F0} trials on average");
        Assert.InRange(covered, 930, 980);
    }
}
