using System.Xml.Linq;
using MathNet.Numerics.Statistics;
using Parquet.Serialization;
using SkiaSharp;
using TopK.Reports;
using TopK.Reports.Drawing;
using TopK.Reports.Figures;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;
using TopK.Tests.WorkerNode;
using TopK.WorkerNode;

namespace TopK.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("trials: 1, estimators: borda, grid: {n: 12, k: 1, p: 1, L: 1, delta: 0}", "accuracy exact-recovery adjacency")]
    [InlineData("trials: 9, estimators: mle, grid: {n: 12, k: 1, p: 1, L: 9, delta: 1, adversary: [none, band]}", "accuracy exact-recovery adjacency")]
    [InlineData(
        "trials: 60, grid: {n: [12, 20], k: 1, p: 0.4, L: [4, 40, 400], delta: [0.5, 1], adversary: hubs}",
        "accuracy exact-recovery comparisons-by-delta comparisons-by-n paired-accuracy phase-diagram linf-error spectral-gap max-degree adjacency")]
    [InlineData("estimators: mle, search: {over: delta, from: 0.01, to: 4, precision: 0.3}, grid: {n: 12, k: 1, p: 1, L: [10, 100]}", "threshold-by-L accuracy exact-recovery linf-error adjacency")]
    public void The_figures_follow_what_varies(string study, string figures)
    {
        var files = Write(InlineStudy.Of($"{{{study}}}"));

        Assert.Equal(figures.Split(' '), files.Where(file => file.EndsWith(".svg", StringComparison.Ordinal)).Select(Path.GetFileNameWithoutExtension));
        foreach (var figure in figures.Split(' '))
        {
            using var picture = SKBitmap.Decode(sandbox.PathOf($"{figure}.png"));
            Assert.Contains(picture.Pixels, pixel => Math.Abs(pixel.Blue - pixel.Red) > 60);
            Assert.Contains(XDocument.Load(sandbox.PathOf($"{figure}.svg")).Descendants(), element => element.Name.LocalName == "text");
        }

        Assert.Equal(Math.Min(6, figures.Split(' ').Length) + 1, sandbox.Read("report.html").Split("src=\"data:image/svg+xml").Length);
    }

    [Fact]
    public void A_grid_over_four_keys_keeps_few_panels_and_curves_in_each_figure()
    {
        var summary = InlineStudy.Of(
            "{trials: 10, grid: {n: [20, 40, 80], k: 1, p: [0.2, 0.4, 0.8], L: [1, 4, 16], delta: {from: 0.1, to: 1, count: 8}}}",
            Synthetic.Response(cell => (double)cell.Delta)).Summary;

        var figures = RecoveryFigures.For(new(summary)).Where(figure => figure.Name.StartsWith("accuracy", StringComparison.Ordinal)).ToList();

        Assert.Contains("12 of 27 panels", Assert.Single(figures).Caption, StringComparison.Ordinal);
        Assert.All(figures.SelectMany(figure => figure.Panels), panel => Assert.Equal(("score gap Δ", 3, 8), (panel.X.Label, panel.Curves.Count, panel.Curves[0].Marks.Count)));
    }

    [Fact]
    public void A_wide_search_is_drawn_in_the_studys_order_on_one_scale_and_names_what_it_leaves_out()
    {
        const string Study = """
            search: {over: L, from: 1, to: 1000, precision: 0.3}
            estimators: [mle, borda, rank-centrality, mle-er, regularized-mle]
            grid:
              - {n: 20, k: 1, p: [0.5, 1], delta: 1, scores: {kind: linear, kappa: [3, 10, 30, 100]}}
              - {n: 20, k: 1, p: [0.2, 0.3, 0.4], delta: 1}
            """;
        var summary = InlineStudy.Of(Study, batch => Synthetic.Result(
            batch, (cell, estimator, replicate) => estimator != "borda" && Synthetic.Uniform(1, cell, estimator, replicate) < 1 / (1 + Math.Pow(10.0 / (double)(cell.P * cell.P) / cell.L, 4)))).Summary;

        var figures = ComplexityFigures.For(new(summary)).ToDictionary(figure => figure.Name);

        var byScores = figures["comparisons-by-scores"];
        Assert.Equal(["linear:kappa=100", "linear:kappa=30", "linear:kappa=10", "linear:kappa=3"], byScores.Panels[0].Y.Categories);
        Assert.Equal((2, byScores.Panels[0].X.Range.Value), (byScores.Panels.Count, byScores.Panels[1].X.Range.Value));
        Assert.Contains("11 above-range", byScores.Caption, StringComparison.Ordinal);
        Assert.Matches(@"^slopes −\S+ to −", Assert.Single(Assert.Single(figures["comparisons-by-p"].Panels).Notes).Text);
    }

    [Fact]
    public void The_paired_figure_is_against_the_plain_MLE_whatever_the_order_of_the_estimators()
    {
        var summary = InlineStudy.Of(
            "{trials: 20, estimators: [mle-er, mle, borda], grid: {n: 20, k: 1, p: 1, L: 1, delta: [1, 2]}}",
            batch => Synthetic.Result(batch, (_, estimator, replicate) => replicate < estimator switch { "mle-er" => 5, "mle" => 10, _ => 12 })).Summary;

        var curves = Assert.Single(Assert.Single(PairedFigure.For(new(summary))).Panels).Curves;

        Assert.Equal([("mle-er", -0.25), ("borda", 0.1), ("", 0)], curves.Select(curve => (curve.Label, curve.Marks[1].Y)));
        Assert.All(curves.Take(2).SelectMany(curve => curve.Marks), mark => Assert.InRange(mark.Y, mark.Low + 0.1, mark.High - 0.1));
    }

    [Fact]
    public void Every_figure_lists_models_as_the_study_does_and_the_paired_one_marks_zero_among_names_too()
    {
        const string Study = "{trials: 9, estimators: [mle, mle-er], grid: {n: 12, k: 1, p: 1, L: [50, 99], delta: [0.5, 1], scores: {kind: linear, kappa: [30, 100]}}}";
        var source = new FigureSource(InlineStudy.Of(Study).Summary);
        var byName = new FigureSource(InlineStudy.Of("{trials: 9, estimators: [mle, mle-er], grid: {n: 12, k: 1, p: 1, L: 9, delta: 1, adversary: [none, band]}}").Summary);

        Assert.All([ErrorFigure.For(source), PhaseFigure.For(source), RecoveryFigures.For(source), PairedFigure.For(source)], figures =>
            Assert.Contains("kappa=30", figures.First().Panels[0].Title, StringComparison.Ordinal));
        var zero = Assert.Single(PairedFigure.For(byName)).Panels[0].Curves.Single(curve => curve.Kind == CurveKind.Guide);
        Assert.Equal([(0, -0.5), (0, 1.5)], zero.Marks.Select(mark => (mark.X, mark.Y)));
    }

    [Fact]
    public void Thresholds_have_one_guide_with_the_papers_slope_below_all_points()
    {
        var run = InlineStudy.Of(
            "{estimators: mle, search: {over: L, from: 1, to: 10000, precision: 0.3}, grid: {n: 20, k: 1, p: 1, delta: [0.1, 0.2, 0.4]}}",
            Synthetic.Response(cell => CoverageTests.Recovery(cell.L * (double)cell.Delta / 50, 0.9)));

        var curves = Assert.Single(ComplexityFigures.For(new(run.Summary))).Panels[0].Curves;

        var guide = Assert.Single(curves, curve => curve.Kind == CurveKind.Guide);
        Assert.Equal(16, guide.Marks[0].Y / guide.Marks[2].Y, 1e-9);
        Assert.All(curves[0].Marks.Zip(guide.Marks), pair => Assert.True(pair.Second.Y < pair.First.Y));
    }

    [Fact]
    public void Estimators_that_only_grids_name_are_the_studys_estimators()
    {
        var run = InlineStudy.Of("{trials: 9, grid: {n: 12, k: 1, p: 1, L: 9, delta: [1, 2], estimators: [borda, rank-centrality]}}");

        var files = Write(run);

        Assert.Contains("36 fits of borda, rank-centrality, in 2 cells", sandbox.Read("report.html"), StringComparison.Ordinal);
        Assert.Contains("paired-accuracy.svg", files);
    }

    [Fact]
    public void A_theory_is_dashed_in_its_estimators_colour_in_every_figure()
    {
        var run = InlineStudy.Of("{trials: 40, estimators: [mle-theory, borda, mle], target: 0.5, grid: {n: 12, k: 1, p: 1, L: [2, 20, 200], delta: [0.3, 0.6]}}");

        var curves = StudyFigures.For(run.Summary, TrialInspector.FirstGraph).SelectMany(figure => figure.Panels).SelectMany(panel => panel.Curves);

        Assert.Equal(
            [("borda", new(1)), ("mle", new(0)), ("mle-theory", new Pen(0, IsDashed: true))],
            curves.Where(curve => curve.Kind is CurveKind.Band or CurveKind.Points).Select(curve => (curve.Label, curve.Pen with { Rank = null })).Distinct().OrderBy(curve => curve.Label));
    }

    [Fact]
    public void The_page_shows_failures_with_their_replay_command_and_keeps_text_as_text()
    {
        Write(InlineStudy.Of(
            "{name: '<script>x</script>', trials: 30, estimators: mle, grid: {n: 20, p: 0.5, L: 5, k: 2, delta: 1}}",
            BatchRunnerTests.Failing(new ArithmeticException("<b>bad</b>"))));

        var page = sandbox.Read("report.html");
        Assert.Matches(@"\d+ trials: ArithmeticException: &lt;b&gt;bad&lt;/b&gt;\ntopk replay &#39;&lt;script&gt;x&lt;/script&gt;&#39; --cell n=20,p=0.5,L=5,\S+ --replicate \d", page);
        Assert.DoesNotMatch("<script|<b>|(src|href)=\"(?!data:|#)", page);
    }

    [Fact]
    public void A_figure_that_no_longer_applies_is_removed_and_the_users_files_are_not()
    {
        Write(InlineStudy.Of("{trials: 3, grid: {n: 12, k: 1, p: 0.5, L: 9, delta: 1}}"));
        Assert.True(File.Exists(sandbox.PathOf("spectral-gap.png")));
        sandbox.Write("mine.png", "");

        Write(InlineStudy.Of("{trials: 3, estimators: mle, grid: {n: 12, k: 1, p: 0.5, L: 9, delta: 1}}"));

        Assert.Equal((false, true), (File.Exists(sandbox.PathOf("spectral-gap.png")), File.Exists(sandbox.PathOf("mine.png"))));
    }

    [Theory]
    [InlineData("{\"files\": [\"thesis.png\"]}")]
    [InlineData("[1, 2]")]
    [InlineData("not JSON")]
    public void A_folder_with_another_programs_manifest_is_left_as_it_is(string manifest)
    {
        sandbox.Write("manifest.json", manifest);
        sandbox.Write("thesis.png", "");

        Assert.Throws<BadInputException>(() => Write(InlineStudy.Of("{trials: 1, grid: {n: 5, k: 1, p: 1, L: 1, delta: 1}}")));

        Assert.Equal((manifest, 2), (sandbox.Read("manifest.json"), Directory.GetFiles(sandbox.Folder).Length));
    }

    [Fact]
    public void Two_sweeps_along_one_key_get_two_files()
    {
        var files = Write(InlineStudy.Of(
            "{estimators: mle, search: {over: L, from: 1, to: 10000, precision: 0.3}, grid: [{n: 20, k: 1, p: 1, delta: [0.1, 0.2, 0.4]}, {n: 20, k: 2, p: 0.5, delta: [0.3, 0.5]}]}",
            Synthetic.Response(cell => CoverageTests.Recovery(cell.L * (double)cell.Delta / 50, 0.9))));

        Assert.Superset(new HashSet<string> { "comparisons-by-delta.svg", "comparisons-by-delta-2.svg" }, files.ToHashSet());
    }

    [Fact]
    public async Task Two_reports_of_one_store_are_equal_but_for_the_time()
    {
        await sandbox.Succeed("run", sandbox.Write("s.yaml", "{trials: 20, grid: {n: 14, k: 1, p: 0.4, L: [4, 40, 400], delta: [0.5, 1], adversary: hubs}}"), "--out", "a");
        await sandbox.Launch([.. Sandbox.Topk, "report", "s", "--out", "b"], [new("DOTNET_PROCESSOR_COUNT", "1")]).Finish();

        IEnumerable<string> Lines(string folder, string file) => File.ReadLines(sandbox.PathOf($"{folder}/{file}"), System.Text.Encoding.Latin1).Where(line => !line.Contains("\"reported\"", StringComparison.Ordinal));
        Assert.All(Directory.GetFiles(sandbox.PathOf("a")).Select(Path.GetFileName), file => Assert.Equal(Lines("a", file), Lines("b", file)));
    }

    [Fact]
    public void A_setting_that_is_read_in_parts_gives_the_rows_of_its_parts_alone_and_a_short_page()
    {
        static InlineStudy Run(string k) => InlineStudy.Of(
            $"{{trials: 3, estimators: [mle, borda], grid: {{n: 9, p: 1, k: {k}, L: {{from: 1, to: 50, step: 1}}, delta: {{from: 0.02, to: 0.9, step: 0.02}}}}}}",
            Synthetic.Response(cell => (double)cell.Delta));

        Write(Run("[1, 2]"));

        Assert.Equal(Run("1").SummaryCsv + Run("2").SummaryCsv.Split('\n', 2)[1], sandbox.Read("summary.csv"));
        Assert.InRange(new FileInfo(sandbox.PathOf("report.html")).Length, 1, 3_000_000);
        Assert.Matches(@"(?s)<nav>.*href=""#left-out"".*of the 9,000 rows.*topk plot study ", sandbox.Read("report.html"));
    }

    [Fact]
    public void Paired_differences_use_the_replicates_that_both_estimators_have()
    {
        var run = InlineStudy.Of("{trials: {min: 20, max: 400, half-width: 0.07}, estimators: [mle-er, mle], grid: {n: 18, p: 0.3, L: 6, k: 2, delta: [1.2, 2], adversary: band}}");
        var trials = Row.Parse(run.TrialsCsv).ToLookup(row => (row["delta"], row["estimator"]));

        var rows = Row.Parse(run.Table("paired.csv"));

        Assert.Equal(8, rows.Count);
        Assert.NotEqual(trials[("2", "mle")].Count(), trials[("2", "mle-er")].Count());
        foreach (var row in rows)
        {
            var metric = row["metric"];
            var differences = trials[(row["delta"], row["estimator"])].Zip(trials[(row["delta"], row["versus"])])
                .Where(pair => pair.First[metric].Length > 0 && pair.Second[metric].Length > 0)
                .Select(pair => pair.First.Number(metric) - pair.Second.Number(metric)).ToList();
            Assert.Equal(differences.Count, row.Whole("trials"));
            Dense.AssertClose([differences.Mean(), differences.StandardDeviation() / Math.Sqrt(differences.Count)], [row.Number("difference"), row.Number("difference_se")], 1e-5);
            Assert.InRange((row.Number("simultaneous_high") - row.Number("simultaneous_low")) / (row.Number("high") - row.Number("low")), 1.14, 1.31);
        }
    }

    [Theory]
    [InlineData(1, 1, 12.7062)]
    [InlineData(49, 1, 2.0096)]
    [InlineData(20, 5, 2.8453)]
    [InlineData(50_000_000, 1, 1.9600)]
    [InlineData(1, 100, 1273.2393)] // cot(π·0.025/100)
    [InlineData(2, 100_000, 1414.2130)] // (1 − 2a)/√(2a(1 − a)) at a = 0.025/100,000
    public void Student_quantiles_match_the_tables(int freedom, int comparisons, double quantile) => Assert.Equal(quantile, Quantiles.Student(freedom, comparisons), 5e-5);

    [Fact]
    public async Task Parquet_holds_the_same_trials_as_CSV()
    {
        var run = InlineStudy.Of("{trials: 26000, estimators: [mle, borda], grid: {n: 4, p: 0.9, L: 3, k: 1, delta: 0.7}}");
        using var stream = new MemoryStream();

        StudyTables.Exporter("x.PARQUET")(stream, run.Stored);

        stream.Position = 0;
        var read = (await ParquetSerializer.DeserializeUntypedAsync(stream, cancellationToken: Cancellation)).Data;
        var expected = run.TrialsCsv.Split('\n')[..^1];
        Assert.Equal(expected[1..], read.Select(row => string.Join(',', expected[0].Split(',').Select(column => Convert.ToString(row.GetValueOrDefault(column), CultureInfo.InvariantCulture)))));
    }

    private List<string> Write(InlineStudy run) => ReportFolder.Write(run.Stored, TrialInspector.FirstGraph, sandbox.Folder, new() { Threads = 2 }).Files;
}
