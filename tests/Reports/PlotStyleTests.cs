using TopK.Reports.Drawing;
using TopK.Reports.Slices;
using static TopK.Tests.Reports.SliceTests;

namespace TopK.Tests.Reports;

public class PlotStyleTests
{
    private static readonly Lazy<InlineStudy> Run = new(() => InlineStudy.Of("""
        {trials: 10, estimators: [mle, {kind: regularized-mle, lambda: 3}], grid: {n: [12, 20], p: 0.8, L: [1, 20, 400], delta: 0.1, k: 4}}
        """));

    [Fact]
    public void Words_are_replaced_and_both_halves_of_a_rename_may_hold_an_equals_sign()
    {
        var figure = Styled("--y l2", new() { Title = "T", XLabel = "X", YLabel = "", Renames = ["regularized-mle:lambda=3=λ=3", "n = 12=Small"] });

        Assert.Equal(("T", "", "X", ""), (figure.Title, figure.Subtitle, figure.Panels[1].X.Label, figure.Panels[1].Y.Label));
        Assert.Equal(["Small", "n = 20"], figure.Panels.Select(panel => panel.Title));
        Assert.Equal(["mle", "λ=3"], figure.Panels[1].Curves.Select(curve => curve.Label));
    }

    [Theory]
    [InlineData("borda=B", "\n  mle\n  regularized-mle:lambda=3\n  n = 12")]
    [InlineData("mle", "Write OLD=NEW")]
    [InlineData("mle=", "no new name")]
    [InlineData("regularized-mle:lambda=3=mle", "the same name")]
    public void A_rename_that_does_not_fit_is_refused(string rename, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Styled("--y l2", new() { Renames = [rename] })).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("--y l2")]
    [InlineData("--y exact")]
    [InlineData("--y l2 --x estimator --where L=20,n=12")]
    public void The_axis_holds_every_line(string flags)
    {
        var panels = Styled(flags, new() { Lines = [-1, 50] }).Panels;

        Assert.All(panels, panel => Assert.Equal((false, (-1, 50), 2), (panel.ValueAxis.IsLog, panel.ValueAxis.Range.Value, panel.Levels.Count)));
    }

    [Fact]
    public void A_log_axis_drops_no_value()
    {
        Assert.Throws<BadInputException>(() => Styled("--y exact", new() { IsYLog = true }));
        Assert.Throws<BadInputException>(() => Styled("--y l2", new() { IsYLog = true, Lines = [0] }));

        var panel = Styled("--y accuracy", new() { IsYLog = true, IsXLog = false }).Panels[0];

        Assert.Equal((false, true), (panel.X.IsLog, panel.Y.IsLog));
        Assert.InRange(panel.Y.Range.Value.Min, double.Epsilon, panel.Marks.Min(mark => mark.Y));
    }

    private static Figure Styled(string flags, PlotStyle style) => style.ApplyTo(Plot(flags, Run.Value).Drawn);
}
