using System.Text;
using TopK.Reports.Drawing;
using TopK.Reports.Slices;

namespace TopK.Tests.Reports;

public class DistributionTests
{
    private static readonly Lazy<InlineStudy> Run = new(() => InlineStudy.Of("""
        {trials: 250, estimators: [mle, rank-centrality], grid: {n: [12, 16], p: 0.7, L: [2, 50], delta: 1, k: 3}}
        """));

    [Theory]
    [InlineData("l2", false)]
    [InlineData("l2", true)]
    [InlineData("accuracy", false)]
    public void Each_bin_counts_the_trials_in_it(string metric, bool isLog)
    {
        var bins = Numbers(Plot("histogram", $"y {metric} where n=12", new() { IsXLog = isLog }));

        foreach (var curve in bins.GroupBy(bin => (L: bin["L"], Estimator: bin["estimator"])))
        {
            var values = Values(metric, curve.Key.L, curve.Key.Estimator);
            Assert.Equal(values.Count, curve.Sum(bin => bin.Whole("trials")));
            Assert.Equal(1, curve.Sum(bin => bin.Number("share")), 1e-8);
            Assert.All(curve, bin => Assert.Equal(values.Count(value => value > bin.Number("from") - 1e-9 && value < bin.Number("to") + 1e-9), bin.Whole("trials")));
        }
    }

    [Fact]
    public void Values_that_move_in_steps_have_equally_many_steps_in_each_bin()
    {
        List<double> values = [.. Enumerable.Range(0, 120).Select(step => step / 7.0)];

        Assert.All(Bins.Count(values, Bins.Edges([values], isLog: false)), count => Assert.Equal(12, count));
        Assert.Equal([2], Bins.Count([0, 0], Bins.Edges([[0, 0]], isLog: false)));
    }

    [Fact]
    public void Quantiles_are_the_sorted_values_with_both_extremes_and_their_line_has_their_mean()
    {
        var plot = Plot("qq", "y l2 where n=12,L=50,estimator=mle");
        var (values, points) = (Values("l2", "50", "mle"), Numbers(plot));

        Assert.Equal((1, 250), (points[0].Whole("rank"), points[^1].Whole("rank")));
        Assert.Equal(-2.878162, points[0].Number("normal_quantile"), 1e-6);
        Assert.All(points, point => Assert.Equal(values[(int)point.Whole("rank") - 1], point.Number("value"), 1e-9));
        Assert.Equal(values.Average(), plot.Drawn.Panels[0].Curves.Single(curve => curve.Kind == CurveKind.Fit).Marks.Average(mark => mark.Y), 1e-9);
    }

    [Fact]
    public void The_figure_counts_undefined_trials_under_a_curves_new_name()
    {
        var figure = new PlotStyle { Renames = ["mle=ML"] }.ApplyTo(Plot("qq", "y l2 where n=12,L=2").Drawn);

        var texts = FigureLayout.Of(figure).Shapes.OfType<Label>().Select(label => label.Text);

        Assert.Contains($"ML: of 250 trials, {250 - Values("l2", "2", "mle").Count} undefined", texts);
    }

    [Theory]
    [InlineData("y l2", "add the key to --panels")]
    [InlineData("where n=12", "needs --y")]
    [InlineData("y no_mle where n=12", "one of: exact, accuracy")]
    [InlineData("y l2 x L", "takes no --x")]
    [InlineData("y l2 panels estimator", "not as panels")]
    public void What_cannot_be_drawn_is_refused(string flags, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Plot("histogram", flags)).Message, StringComparison.Ordinal);

    private static List<double> Values(string metric, string comparisons, string estimator) =>
    [
        .. Run.Value.Stored.Trials()
            .Where(row => row.Series.Cell.N == 12 && $"{row.Series.Cell.L}" == comparisons && row.Series.Estimator == estimator)
            .Select(row => metric == "accuracy" ? row.Accuracy : row.ValueOf(row.Series.Measures.IndexOf(metric)))
            .Where(double.IsFinite)
            .Order(),
    ];

    private static DistributionPlot Plot(string kind, string flags, PlotStyle style = null) =>
        DistributionPlot.Of(kind, Run.Value.Stored, new(flags.Split(' ').Chunk(2).ToDictionary(pair => pair[0], pair => pair[1])), style ?? new());

    private static List<Row> Numbers(StudyPlot plot)
    {
        using var stream = new MemoryStream();
        plot.WriteNumbers(stream);
        return Row.Parse(Encoding.UTF8.GetString(stream.ToArray()));
    }
}
