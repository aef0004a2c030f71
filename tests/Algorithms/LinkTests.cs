using MathNet.Numerics.Distributions;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using TopK.Reports.Figures;
using TopK.WorkerNode;

namespace TopK.Tests.Algorithms;

public class LinkTests
{
    private const string Grid = "n: 12, p: 0.7, L: 5, k: 2, delta: [0.5, 1]";

    [Fact]
    public void The_normal_distribution_matches_MathNets_far_into_the_tails()
    {
        foreach (var z in Enumerable.Range(-3500, 4400).Select(step => step / 100.0))
        {
            // MathNet's own error function is good to about ten digits.
            Assert.Equal(1, StandardNormal.Cdf(z) / Normal.CDF(0, 1, z), 1e-9);
        }
    }

    [Theory]
    [InlineData("logistic", 0.880797)]
    [InlineData("probit", 0.894954)] // Φ(1.253314)
    [InlineData("lapse", 0.842717)]
    [InlineData("lapse:rate=1", 0.5)]
    public void At_a_lead_of_two_the_stronger_item_wins_its_share(string link, double share)
    {
        var model = new OutcomeModel(new(StreamKey.Of(1), 2, 1, "none", new()), new(1_000_000_000, 2, 1, "two-level", link));

        Assert.Equal(share, model.DrawShares(new Graph(2, [(0, 1)])).Single(), 6e-5);
    }

    [Fact]
    public void The_default_link_leaves_no_trace_alone_and_keeps_its_trials_beside_others()
    {
        var plain = InlineStudy.Of($"{{trials: 4, grid: {{{Grid}}}}}");

        var mixed = Row.Parse(InlineStudy.Of($"{{trials: 4, grid: {{{Grid}, link: [probit, logistic, lapse]}}}}").TrialsCsv).ToLookup(row => row["link"]);

        Assert.Equal(plain.Stored.Study.Definition, StudyOf($"{{trials: 4, grid: {{{Grid}, link: logistic}}}}"));
        Assert.Equal(Row.Parse(plain.TrialsCsv).Select(row => row["linf"]), mixed["logistic"].Select(row => row["linf"]));
        Assert.Equal(mixed["logistic"].Select(row => row["gap"]), mixed["probit"].Select(row => row["gap"]));
        Assert.NotEqual(mixed["logistic"].Select(row => row["linf"]), mixed["probit"].Select(row => row["linf"]));
    }

    [Fact]
    public void Every_table_and_figure_tells_links_apart()
    {
        var run = InlineStudy.Of("{estimators: [mle, borda], trials: 40, target: 0.5, grid: {n: 12, p: 1, L: [1, 8, 64, 512], k: 2, delta: [0.3, 0.6], link: [probit, lapse]}}");

        Assert.All(["summary.csv", "thresholds.csv", "paired.csv"], table => Assert.Equal(["lapse", "probit"], Row.Parse(run.Table(table)).Select(row => row["link"]).Distinct()));
        Assert.Contains("two-level scores, probit link", run.Table("slopes.csv"), StringComparison.Ordinal);
        var figures = StudyFigures.For(run.Summary, TrialInspector.FirstGraph).ToDictionary(figure => figure.Name);
        Assert.Equal(["probit link", "lapse link"], figures["phase-diagram"].Panels.Select(panel => panel.Title.Split(", ")[0]).Distinct());
        Assert.Equal(["lapse", "probit"], figures["comparisons-by-link"].Panels[0].Y.Categories);
    }

    [Fact]
    public void A_printed_cell_selects_itself()
    {
        var study = new Study(StudyOf($"{{trials: 1, grid: {{{Grid}, link: [probit, logistic, {{kind: lapse, rate: 0.2}}]}}}}"));
        var cells = study.Points.Select(point => point.Cell).ToList();

        Assert.All(cells, cell => Assert.Equal(cell, CellSelector.Select(cell.ToString(), cells)));
    }
}
