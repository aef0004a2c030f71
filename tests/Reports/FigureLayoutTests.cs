using SkiaSharp;
using TopK.Reports.Drawing;
using TopK.Reports.Figures;
using TopK.Reports.Slices;

namespace TopK.Tests.Reports;

public class FigureLayoutTests
{
    public static TheoryData<string> Studies => [.. ShippedStudies.Files];

    [Theory]
    [MemberData(nameof(Studies))]
    public void Every_figure_of_a_shipped_study_is_legible(string file)
    {
        RequireTime();
        var stored = ShippedStudies.Simulated(file).Stored;

        var figures = StudyFigures.For(new(stored), (_, _) => [(0, 1, false)]).ToList();

        Assert.Distinct(figures.Select(figure => figure.Name));
        Assert.All(figures, figure => AssertLegible(figure, FigureLayout.UsualWidth(figure)));
        Assert.All([300, 366, 757], width => AssertLegible(new SlicePlot(stored, SliceRequest.From(_ => null), Leeway.OpenKeys, threads: 1).Drawn, width));
    }

    [Fact]
    public void Any_range_gets_two_different_numbers_that_keep_apart()
    {
        var random = new Random(1);
        for (var turn = 0; turn < 2000; turn++)
        {
            var isLog = turn % 2 == 0;
            var low = Math.Pow(10, random.NextDouble() * 20 - 10) * (isLog ? 1 : random.Next(-1, 2));
            var high = low + (low == 0 ? 1 : Math.Abs(low)) * (turn % 10 < 2 ? 0 : Math.Pow(10, random.NextDouble() * 18 - 8));
            var panel = new Panel("a title", new("x", isLog), new("y", isLog)) { Curves = [new("c", default, CurveKind.Band, [new(low, low), new(high, high)])] };

            AssertLegible(new("", "", $"{low} to {high}", "", [panel]), 366);
        }
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(37, 5)]
    [InlineData(200, 50)]
    [InlineData(3000, 500)]
    public void The_adjacency_matrix_has_round_ranks_with_the_best_at_the_top_left(int n, int step)
    {
        var stored = InlineStudy.Of($"{{trials: 1, estimators: mle, grid: {{n: {n}, p: 1, L: 1, k: 1, delta: 1}}}}", Synthetic.Response(_ => 1)).Stored;
        var figure = StudyFigures.For(new(stored), (_, _) => [(0, 1, false)]).Single(figure => figure.Name == "adjacency");

        var labels = FigureLayout.Of(figure).Shapes.OfType<Label>().ToList();

        List<int> Ranks(LabelRole role) =>
            [.. labels.Where(label => label.Role == role).OrderBy(label => label.Box.MidX + label.Box.MidY).Select(label => int.Parse(label.Text, CultureInfo.InvariantCulture))];
        Assert.All([Ranks(LabelRole.NumberOnX), Ranks(LabelRole.NumberOnY)], ranks =>
        {
            Assert.InRange(ranks.Count, 2, 10);
            Assert.Equal(ranks.Order(), ranks);
            Assert.All(ranks, rank => Assert.Equal(0, rank % step));
        });
    }

    [Fact]
    public void Long_names_wrap()
    {
        var name = string.Concat(Enumerable.Repeat("join:with-first=100", 9));
        var panel = new Panel(name, new(name), new("", Categories: [name, name + "0"])) { Curves = [new(name, default, CurveKind.Points, [new(1, 0), new(2, 1)])] };

        AssertLegible(new("", name, name, "", [panel, panel]), 300);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Curves_that_coincide_all_stay_visible(bool isJoined)
    {
        Curve[] curves = [.. Enumerable.Range(0, 4).Select(style => new Curve("", new(style), isJoined ? CurveKind.Band : CurveKind.Points, [new(1, 1), new(2, 3), new(3, 4)]))];
        var scene = FigureLayout.Of(new("", "", "", "", [new("", new("x"), new("y")) { Curves = curves }]));

        using var picture = SKBitmap.Decode(FigureFormat.Png.Paint(scene));

        Assert.All(curves, curve => Assert.InRange(picture.Pixels.Count(pixel => pixel == Theme.Colour(curve)), 20, int.MaxValue));
        Assert.All(scene.Shapes.OfType<Lines>(), lines => Assert.InRange(lines.Width, 0, Theme.CurveWidth));
    }

    private static void AssertLegible(Figure figure, float width)
    {
        var scene = FigureLayout.Of(figure, width);
        var labels = scene.Shapes.OfType<Label>().ToList();
        var where = $"{figure.Name} {figure.Subtitle}";
        foreach (var (index, label) in labels.Index())
        {
            using var font = Lettering.Font(label.Text, label.Size);
            Assert.Equal(font.MeasureText(label.Text), label.ReadsUpwards ? label.Box.Height : label.Box.Width, 0.5);
            Assert.True(SKRect.Create(scene.Width, scene.Height).Contains(label.Box), $"{where}: '{label.Text}' is cut off");
            var covering = labels.Skip(index + 1).FirstOrDefault(other => SKRect.Inflate(other.Box, -0.1f, -0.1f).IntersectsWith(label.Box));
            Assert.True(covering is null, $"{where}: '{label.Text}' overlaps '{covering?.Text}'");
        }

        // A panel's shapes start with its grid.
        var panels = 0;
        foreach (var (panel, shapes) in figure.Panels.Zip(scene.Shapes.GroupBy(shape => panels += shape.Colour == Theme.Grid ? 1 : 0).Where(group => group.Key > 0)))
        {
            int Numbers(LabelRole role) => shapes.OfType<Label>().Where(label => label.Role == role).DistinctBy(label => label.Text).Count();
            Assert.True(Numbers(LabelRole.NumberOnX) >= 2 && (panel.IsSideways || Numbers(LabelRole.NumberOnY) >= 2), $"{where}: an axis lacks its numbers");
        }

        Assert.Equal(figure.Panels.Count, panels);
    }
}
