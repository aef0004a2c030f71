using System.Text;
using TopK.Reports.Slices;

namespace TopK.Tests.Reports;

public class SliceTests
{
    private static readonly Lazy<InlineStudy> Grid = new(() => InlineStudy.Of("""
        name: s
        trials: 40
        target: [0.5, 0.8]
        estimators: [mle, borda, mle-theory]
        grid: {n: [12, 20], p: {log-factor: [3, 4]}, L: [2, 20, 200, 2000], delta: [0.2, 0.4, 0.8], k: 2, adversary: [none, {kind: hubs, count: 2}]}
        """));

    [Theory]
    [InlineData("--x delta --y exact --panels L", "summary.csv", "exact exact_low exact_high", 36)]
    [InlineData("--y linf", "summary.csv", "linf", 20)]
    [InlineData("--y threshold --x delta --target 0.5", "thresholds.csv", "threshold low high", 9)]
    [InlineData("--y comparisons --over delta --target 0.5", "thresholds.csv", "comparisons", 1)]
    public void The_plotted_numbers_are_those_of_the_tables(string flags, string table, string columns, int leastPoints)
    {
        var plot = Plot($"--where adversary=hubs:count=2,n=20,log-factor=4.0 {flags}");
        string[] keys = ["n", "p", "L", "delta", "adversary", "estimator"];
        var known = Row.Parse(Grid.Value.Table(table)).Where(row => table == "summary.csv" || row["target"] == "0.5").ToList();

        var points = Numbers(plot);

        Assert.InRange(points.Count, leastPoints, 36);
        Assert.Equal(points.Count, plot.Drawn.Panels.SelectMany(panel => panel.Curves).Sum(curve => curve.Marks.Count));
        foreach (var point in points)
        {
            var row = known.Single(row => keys.All(key => row[key] == point[key]));
            Assert.Equal(("20", "hubs:count=2"), (row["n"], row["adversary"]));
            foreach (var (column, plotted) in columns.Split(' ').Zip([columns.Split(' ')[0], "low", "high"]).Where(pair => row[pair.First].Length > 0))
            {
                Assert.Equal(row.Number(column), point.Number(plotted), Math.Max(1e-5 * row.Number(column), column == "comparisons" ? 0.5 : 1e-12));
            }
        }
    }

    [Fact]
    public void Differences_are_paired_and_thresholds_are_set_over_their_theory()
    {
        const string Where = "--where adversary=none,n=20,log-factor=4";
        var paired = Row.Parse(Grid.Value.Table("paired.csv")).Where(row => row["metric"] == "accuracy" && (row["estimator"], row["versus"]) == ("borda", "mle"));
        var thresholds = Numbers(Plot($"{Where} --y threshold --x delta")).ToLookup(row => row["estimator"], row => row.Number("threshold"));

        var differences = Numbers(Plot($"{Where},estimator=mle --y accuracy --versus borda"));
        var ratios = Numbers(Plot($"{Where} --y threshold --x delta --versus theory"));

        Assert.Equal(12, differences.Count);
        Assert.All(differences, point => Assert.Equal(
            -paired.Single(row => point.Columns.Take(7).All(key => row[key] == point[key])).Number("difference"), point.Number("difference"), 1e-6));
        Dense.AssertClose([.. thresholds["mle"].Zip(thresholds["mle-theory"], (own, theory) => own / theory)], [.. ratios.Select(row => row.Number("ratio"))], 1e-8);
    }

    [Theory]
    [InlineData("--where n=12,20,log-factor=3,adversary=None,delta=0.20", "--where n=12,n=20,log-factor=3,adversary=none,delta=0.2 --x L --y exact --by estimator --panels n")]
    [InlineData("--where estimator=mle,n=12,L=2,delta=0.2 --x adversary", "--where estimator=mle,n=12,L=2,delta=0.2 --x adversary --y exact --by p")]
    [InlineData("--where L=2,n=12 --panels p,adversary --y No_MLE", "--where L=2,n=12 --x delta --y no_mle --by estimator --panels p,adversary")]
    public void What_is_left_out_gets_a_default_and_the_command_asks_for_the_same_again(string flags, string complete) =>
        Assert.All([flags, complete], given => Assert.Equal($"topk plot s {complete}", Plot(given).Command));

    [Theory]
    [InlineData("--x delta --by estimator --panels L", "  n: 12, 20\n  p: log-factor=3, log-factor=4\n  adversary: hubs:count=2, none")]
    [InlineData("--where n=20,adversary=band", "No cell among those with n=20 has adversary=band. The choices for adversary are: hubs:count=2, none")]
    [InlineData("--where m=20", "Unknown key 'm'")]
    [InlineData("--y exat", "Did you mean 'exact'")]
    [InlineData("--y gap --versus mle", "gap has no paired differences")]
    [InlineData("--x estimator --by n,p,L,delta --panels adversary", "more than 24 curves")]
    public void A_slice_that_is_empty_or_unclear_names_the_choices(string flags, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Plot(flags)).Message, StringComparison.Ordinal);

    [Fact]
    public async Task A_PDF_has_a_columns_width_its_font_and_its_text()
    {
        Require(OnPath("pdffonts") is not null, "poppler-utils");
        using var sandbox = new Sandbox();
        await sandbox.Succeed("run", sandbox.Write("s.yaml", "{trials: 9, grid: {n: 9, p: 1, L: 9, k: 1, delta: [1, 2]}}"));

        await sandbox.Succeed("plot", "s", "--csv", "figure.csv");

        var facts = (await sandbox.Launch(["sh", "-c", "pdfinfo figure.pdf; pdffonts figure.pdf; pdftotext figure.pdf -"]).Finish()).Expect(0).Out;
        Assert.All([@"Page size: +24[34]", @"DejaVuSans .* yes ", "score gap [Δ∆]", "weighted-mle"], fact => Assert.Matches(fact, facts));
        Assert.Equal(6, Row.Read(sandbox.PathOf("figure.csv")).Count);
    }

    [Fact]
    public void An_estimator_that_is_put_first_changes_no_others_colour()
    {
        static string Study(string estimators) => $"{{trials: 5, estimators: [{estimators}], grid: {{n: 10, p: 1, L: [5, 50], delta: 1, k: 2}}}}";
        var study = InlineStudy.Of(Study("mle, borda"));
        Dictionary<string, int> Styles() => Plot("--x L", study).Drawn.Panels[0].Curves.ToDictionary(curve => curve.Label, curve => curve.Pen.Style);
        var before = Styles();

        study.Run(Study("rank-centrality, borda, mle"));

        Assert.Equal((before["mle"], before["borda"], 2), (Styles()["mle"], Styles()["borda"], Styles()["rank-centrality"]));
    }

    internal static SlicePlot Plot(string flags, InlineStudy? run = null)
    {
        var given = flags.Split(' ').Chunk(2).ToDictionary(pair => pair[0][2..], pair => pair[1]);
        return new((run ?? Grid.Value).Stored, SliceRequest.From(given.GetValueOrDefault), Leeway.None, threads: 1);
    }

    internal static List<Row> Numbers(SlicePlot plot)
    {
        using var stream = new MemoryStream();
        plot.WriteNumbers(stream);
        return Row.Parse(Encoding.UTF8.GetString(stream.ToArray()));
    }
}
