using MathNet.Numerics.Distributions;
using TopK.Reports.Statistics;
using TopK.Studies.Sampling;

namespace TopK.Tests.Reports;

/// <summary>A grid's interval must hold the true threshold however far apart its cells are.</summary>
public class GridThresholdTests
{
    private const int Runs = 2000;
    private const string Coarse = "trials: 400, estimators: mle, metrics: exact, grid: {n: 100, p: 0.4, L: [1, 4, 16, 64], k: 5, delta: 0.5, scores: 'linear:kappa=20'}";

    private static readonly double[] Steps = [1.3, 2, 4, 8];
    private static readonly int[] TrialCounts = [50, 500, 5000];

    /// <summary>Each reaches the target at the effort 1.</summary>
    private static readonly Dictionary<string, Func<double, double, double>> Responses = new()
    {
        ["60 pairs"] = CoverageTests.Recovery,
        ["probit in the root"] = (effort, target) => Normal.CDF(0, 1, Normal.InvCDF(0, 1, target) + (4 * (Math.Sqrt(effort) - 1))),
        ["logistic in the log"] = (effort, target) => 1 / (1 + ((1 - target) / target * Math.Pow(effort, -3))),
        ["shallow"] = (effort, target) => Normal.CDF(0, 1, Normal.InvCDF(0, 1, target) + (0.7 * (Math.Sqrt(effort) - 1))),
        ["levels off at 0.98"] = (effort, target) => 0.98 * CoverageTests.Recovery(effort, target / 0.98),
    };

    public static TheoryData<string, double> Known => [.. from name in Responses.Keys from target in new[] { 0.5, 0.9 } select (name, target)];

    [Theory]
    [MemberData(nameof(Known))]
    public void On_known_responses_it_covers_and_a_fine_grid_pays_little(string response, double target) =>
        AssertCovers(effort => Responses[response](effort, target), target);

    /// <summary>The response is measured once, finely, and the grids are drawn from it. It is smoothed, or its own noise would pass for bends.</summary>
    [Theory(Explicit = true)]
    [InlineData("mle", "n: 200, p: 0.1, k: 10, delta: 0.1")]
    [InlineData("mle", "n: 20, p: 0.5, k: 1, delta: 0.1, scores: 'linear:kappa=20'")]
    [InlineData("rank-centrality", "n: 100, p: 0.2, k: 10, delta: 0.1, adversary: 'join:last=5', scores: 'leaders:kappa=100'")]
    public void On_real_responses_too(string estimator, string keys)
    {
        int[] sizes = [.. Enumerable.Range(0, 82).Select(index => (int)Math.Round(Math.Pow(1.15, index))).Distinct()];
        var study = $"{{trials: 20000, metrics: exact, estimators: {estimator}, grid: {{{keys}, L: [{string.Join(", ", sizes)}]}}}}";
        var points = (
            from row in InlineStudy.Of(study).Summary.Rows
            let rate = row.Recoveries.Successes / (double)row.Trials
            where rate is > 0.001 and < 0.999
            let probit = Normal.InvCDF(0, 1, rate)
            orderby row.Series.Cell.L
            select (LogL: Math.Log(row.Series.Cell.L), Probit: probit, Weight: Math.Pow(Normal.PDF(0, 1, probit), 2) / (rate * (1 - rate)))).ToList();
        var (first, last) = (points[0].LogL, points[^1].LogL);
        var curve = MathNet.Numerics.Fit.PolynomialWeighted(
            [.. points.Select(point => point.LogL)], [.. points.Select(point => point.Probit)], [.. points.Select(point => point.Weight)], order: 5);
        double Chance(double logL) => Normal.CDF(0, 1, MathNet.Numerics.Polynomial.Evaluate(Math.Clamp(logL, first, last), curve));

        foreach (var target in new[] { 0.5, 0.9 })
        {
            var truth = MathNet.Numerics.FindRoots.OfFunction(logL => Chance(logL) - target, first, last);
            AssertCovers(effort => Chance(truth + Math.Log(effort)), target);
        }
    }

    /// <summary>A search, and NumPy, put it at 6.2.</summary>
    [Fact]
    public void A_coarse_grid_says_so_and_holds_the_truth()
    {
        var summary = InlineStudy.Of($"{{{Coarse}}}").Summary;

        var found = summary.Thresholds.Single();
        Assert.Equal("coarse", found.StatusName);
        Assert.InRange(6.2, found.Low, found.High);
        Assert.InRange(found.Value, 5.5, 8);
        Assert.Equal("The grid is too coarse to place 1 of its 1 threshold within 15 %. Add values near them, or use a 'search'.", summary.NoteOnThresholds);
    }

    [Fact]
    public async Task An_older_revision_keeps_its_interval_and_warns_of_it()
    {
        using var sandbox = new Sandbox();

        var run = await sandbox.Succeed("run", sandbox.Write("s.yaml", $"{{revision: 2, {Coarse}}}"));

        Assert.InRange(Row.Parse(sandbox.Read("results/s/thresholds.csv")).Single().Number("low"), 8, 10);
        Assert.All([run.Error, sandbox.Read("results/s/report.html")], text => Assert.Matches("leave out the error of interpolating.*too coarse", text));
    }

    [Fact]
    public void Between_neighbouring_whole_numbers_it_is_the_threshold_of_a_search()
    {
        const string Study = "trials: 200, estimators: mle, grid: {n: 9, k: 1, p: 1, L: [1, 2, 3, 4], delta: 1}";
        var response = Synthetic.Response(cell => CoverageTests.Recovery(cell.L / 2.5, 0.9));

        var (second, third) = (InlineStudy.Of($"{{revision: 2, {Study}}}", response).Summary.Thresholds[0], InlineStudy.Of($"{{{Study}}}", response).Summary.Thresholds[0]);

        Assert.Equal((second.Value, second.Low, second.High, "ok"), (third.Value, third.Low, third.High, third.StatusName));
    }

    [Fact]
    public void A_slope_through_coarse_thresholds_covers_the_true_one()
    {
        const string Study = "{trials: 1000, estimators: mle, grid: {n: 9, k: 1, p: 1, L: [10, 40, 160, 640, 2560], delta: [0.1, 0.14]}}";
        var covered = Enumerable.Range(0, 100).Count(seed =>
        {
            var response = Synthetic.Response(cell => CoverageTests.Recovery(cell.L * Math.Pow((double)cell.Delta, 2) / (1 + (0.03 * seed)), 0.9), seed);
            var slope = InlineStudy.Of(Study, response).Summary.PowerLaws.Single(law => law.Against == GridKeys.Delta).Interval;
            return slope.Low <= -2 && slope.High >= -2;
        });

        Assert.InRange(covered, 93, 100);
    }

    private static void AssertCovers(Func<double, double> chance, double target)
    {
        var random = new Random(1);
        var cell = InlineStudy.Of("{trials: 1, grid: {n: 9, k: 1, p: 1, L: 1, delta: 1}}").Summary.Rows[0].Series.Cell;
        foreach (var (step, trials) in Steps.SelectMany(_ => TrialCounts, (step, trials) => (step, trials)))
        {
            var runs = new List<(Interval Now, Interval Before)>();
            while (runs.Count < Runs)
            {
                var (offset, cells) = (random.NextDouble(), step < 2 ? 12 : 6);
                List<Probe> probes =
                [
                    .. from index in Enumerable.Range(-cells / 2, cells)
                       let x = (index + offset) * Math.Log(step)
                       select new Probe(cell, x, Draw(chance(Math.Exp(x)), trials, random), trials),
                ];
                if (GridCrossing.Find(probes, GridKeys.P, target) is { } crossing)
                {
                    runs.Add((crossing.WithInterval().Interval, Interpolation.Find(probes, target).Interval));
                }
            }

            double Coverage(IEnumerable<Interval> all) => all.Count(interval => interval.Low <= 0 && interval.High >= 0) / (double)Runs;
            double Width(IEnumerable<Interval> all) => all.Select(interval => interval.HalfWidth).Order().ElementAt(Runs / 2);
            var (now, before) = (runs.ConvertAll(run => run.Now), runs.ConvertAll(run => run.Before));
            var widening = Width(now) / Width(before);
            TestContext.Current.TestOutputHelper.WriteLine(
                $"target {target}, step {step}, {trials} trials: covers {Coverage(now):F3} (straight lines {Coverage(before):F3}), {widening:F2} times as wide");
            Assert.InRange(Coverage(now), 0.93, 1);
            Assert.True(step > Steps[0] || widening <= 1.3 || Coverage(before) < 0.9, $"{widening:F2} times as wide as an interval that covers");
        }
    }

    private static int Draw(double chance, int trials, Random random) => new TopK.Algorithms.Numerics.Binomial(trials, chance).Draw(Stream(random.Next()));
}
