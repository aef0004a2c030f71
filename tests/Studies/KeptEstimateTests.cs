using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using TopK.Reports.Tables;
using TopK.Tests.Reports;
using TopK.WorkerNode;

namespace TopK.Tests.Studies;

public class KeptEstimateTests
{
    private const string Estimators = "estimators: [mle, weighted-mle, rank-centrality, borda, mle-theory]";

    [Theory]
    [InlineData("trials: 25, grid: {L: [1, 30], scores: [two-level, uniform], ")]
    [InlineData("trials: {min: 10, max: 60, half-width: 0.15}, grid: {L: [3, 30], ")]
    [InlineData("search: {over: L, from: 1, to: 999, precision: 0.5}, grid: {")]
    public void A_metric_that_is_added_calls_no_estimator_and_gives_a_fresh_runs_bytes(string sampling)
    {
        string With(string metrics, string keep) => $"{{metrics: [{metrics}], {keep} {Estimators}, {sampling}n: 12, p: 0.6, k: 2, delta: 1, adversary: hubs}}}}";
        var isFittingForbidden = false;
        IEstimator Create(ModelSpec spec) => isFittingForbidden ? new Forbidden(Catalog.Estimators.Create(spec.Text).View) : Catalog.Estimators.Create(spec.Text);
        var run = new InlineStudy(batch => BatchRunner.Run(batch, new(), Compute.Serial, Create)).Run(With("exact", "keep: estimates,"));

        isFittingForbidden = true;
        foreach (var (metrics, keep) in new[] { ("kendall", "keep: estimates,"), ("kendall, coverage, linf, l2, relative-linf, graph", "") })
        {
            run.Run(With(metrics, keep), threads: 3, shuffle: new(1));

            var fresh = InlineStudy.Of(With(metrics, keep: ""));
            Assert.Equal(fresh.TrialsCsv, run.TrialsCsv);
            Assert.Equal(ExtensionTests.Tables(fresh), ExtensionTests.Tables(run));
        }
    }

    [Fact]
    public void Exported_estimates_are_the_fits_own_and_give_its_errors()
    {
        var run = InlineStudy.Of($"{{keep: estimates, trials: 12, {Estimators}, grid: {{n: 9, p: 0.8, L: [1, 30], k: 2, delta: 1, scores: [linear, uniform]}}}}");
        using var stream = new MemoryStream();

        EstimateTable.Exporter("estimates.csv")(stream, run.Stored);

        var fits = Row.Parse(System.Text.Encoding.UTF8.GetString(stream.ToArray())).Chunk(9).ToList();
        var trials = Row.Parse(run.TrialsCsv);
        Assert.Equal(trials.Count, fits.Count);
        Assert.All(fits, fit => Assert.Equal(Enumerable.Range(0, 9), fit.Select(row => row.Whole("item"))));
        Assert.All(trials.Zip(fits).Where(pair => pair.First["linf"].Length > 0), pair =>
            Assert.Equal(Number(pair.First["linf"]), pair.Second.Max(row => Math.Abs(Number(row["estimate"]) - Number(row["truth"])))));
    }

    [Fact]
    public void Batches_stay_bounded_in_bytes_while_estimates_are_kept_and_while_they_are_read()
    {
        const string Study = "keep: estimates, trials: 150, estimators: borda, grid: {n: 3000, p: 0.002, L: 1, k: 2, delta: [1, 2], scores: uniform}";
        var largestSent = 0;
        var run = new InlineStudy(batch =>
        {
            largestSent = Math.Max(largestSent, batch.CalculateSize());
            return BatchRunner.Run(batch, new(), Compute.Serial);
        });

        run.Run($"{{metrics: exact, {Study}}}").Run($"{{metrics: l2, {Study}}}");

        Assert.InRange(run.ReadAll().Max(record => record.Bytes.Length), 1, 1.1 * Limits.EstimateBytesOfABatch);
        Assert.InRange(largestSent, 3000 * 8, 1.1 * Limits.EstimateBytesOfABatch);
        Assert.InRange(run.ReadAll().Sum(record => record.Bytes.Length), 300 * 3000 * 16, 1.05 * 300 * 3000 * 16);
    }

    [Fact]
    public void Estimates_that_are_too_large_to_travel_are_refused_at_once()
    {
        var refusal = Assert.Throws<BadInputException>(() => StudyOf("{keep: estimates, trials: 1, grid: {n: 1e6, p: 1e-5, L: 1, k: 2, delta: 1}}"));

        Assert.Contains("take 32 MB, and at most 16 MB can be kept", refusal.Message, StringComparison.Ordinal);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Forbidden(GraphView View) : IEstimator
    {
        public Estimate Fit(Trial trial, PreparedView weighted) => throw new InvalidOperationException("An estimator was called.");
    }
}
