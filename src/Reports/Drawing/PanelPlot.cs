using ScottPlot;

namespace TopK.Reports.Drawing;

/// <summary>Turns a panel into a ScottPlot plot.</summary>
internal sealed class PanelPlot
{
    private readonly Plot plot = Theme.NewPlot();
    private readonly AxisScale x;
    private readonly AxisScale y;

    private PanelPlot(Panel panel)
    {
        var marks = panel.Curves.SelectMany(curve => curve.Marks).ToList();
        x = new(panel.X, marks.SelectMany(mark => panel.Y.Categories is null ? [mark.X] : new[] { mark.X, mark.Low, mark.High }));
        y = new(panel.Y, marks.SelectMany(mark => new[] { mark.Y, mark.Low, mark.High }));
        IsSideways = panel.Y.Categories is not null;
    }

    /// <summary>With categories up the side, the intervals run along x.</summary>
    private bool IsSideways { get; }

    public static Plot Build(Panel panel)
    {
        var builder = new PanelPlot(panel);
        builder.plot.Axes.Title.Label.Text = panel.Title;
        builder.plot.Axes.Title.IsVisible = panel.Title.Length > 0;
        if (panel.Heat is { } heat)
        {
            builder.AddHeat(heat);
        }

        // ScottPlot leaves a line's dashes on its paint for the filled markers that follow, so dashed curves go last.
        foreach (var layer in panel.Curves.GroupBy(curve => curve.Pen.IsDashed || curve.Kind == CurveKind.Guide).OrderBy(layer => layer.Key))
        {
            layer.ToList().ForEach(builder.AddIntervals);
            layer.ToList().ForEach(builder.AddLine);
        }

        builder.AddNotes(panel);
        builder.x.Apply(builder.plot.Axes.Bottom, mostLabels: 7);
        builder.y.Apply(builder.plot.Axes.Left, mostLabels: panel.Heat is null ? int.MaxValue : 10);
        if (panel.Y.Categories is { } labels && !labels.All(Theme.CanDraw))
        {
            builder.plot.Axes.Left.TickLabelStyle.FontName = Fonts.Detect(string.Concat(labels));
        }

        return builder.plot;
    }

    private void AddIntervals(Curve curve)
    {
        var marks = curve.Marks.Where(mark => double.IsFinite(mark.Low) && double.IsFinite(mark.High)).ToList();
        double Clip(double value) => Math.Clamp(double.IsFinite(y.Place(value)) ? y.Place(value) : y.Min, y.Min, y.Max);
        if (curve.Kind == CurveKind.Band && marks.Count > 1)
        {
            var band = plot.Add.FillY(
                [.. marks.Select(mark => x.Place(mark.X))], [.. marks.Select(mark => Clip(mark.Low))], [.. marks.Select(mark => Clip(mark.High))]);
            (band.FillColor, band.LineWidth) = (Theme.Colour(curve).WithAlpha(0.18), 0);
            return;
        }

        foreach (var mark in marks)
        {
            Coordinates[] ends = IsSideways
                ? [new(x.Place(mark.Low), mark.Y), new(x.Place(mark.High), mark.Y)]
                : [new(x.Place(mark.X), Clip(mark.Low)), new(x.Place(mark.X), Clip(mark.High))];

            var bar = plot.Add.ScatterLine(ends, Theme.Colour(curve));
            (bar.LineWidth, bar.LinePattern) = (curve.Pen.IsDashed ? 1 : 1.5f, Theme.Pattern(curve));
        }
    }

    private void AddLine(Curve curve)
    {
        var points = curve.Marks.Select(mark => new Coordinates(x.Place(mark.X), y.Place(mark.Y))).Where(point => point.AreReal).ToArray();
        if (points.Length == 0)
        {
            return;
        }

        var isJoined = curve.Kind != CurveKind.Points || (curve.Pen.IsDashed && !IsSideways);
        var line = plot.Add.Scatter(points, Theme.Colour(curve));
        line.LineWidth = (isJoined, curve.Kind) switch { (false, _) => 0, (_, CurveKind.Fit) => 1, _ => 1.5f };
        line.LinePattern = Theme.Pattern(curve);
        line.MarkerShape = Theme.Marker(curve);
        line.MarkerSize = points.Length > 60 ? 4 : 7;
        line.MarkerLineWidth = 1.3f;
    }

    private void AddHeat(Heat heat)
    {
        plot.HideGrid();
        plot.Add.Plottable(new HeatTiles(heat));
    }

    /// <summary>In the left corner that the curves leave free.</summary>
    private void AddNotes(Panel panel)
    {
        var falls = panel.Curves is [{ Marks: [var first, .., var last] }, ..] && last.Y < first.Y;
        foreach (var (index, (text, style)) in panel.Notes.Index())
        {
            var note = plot.Add.Annotation(text, falls ? Alignment.LowerLeft : Alignment.UpperLeft);
            (note.OffsetX, note.OffsetY) = (6, 5 + 14 * (falls ? panel.Notes.Count - 1 - index : index));
            (note.LabelFontSize, note.LabelFontColor, note.LabelPadding) = (11, style is null ? Theme.Ink : Theme.Colour(style.Value).Darken(0.15), 0);
            (note.LabelBackgroundColor, note.LabelShadowColor, note.LabelBorderWidth) = (Colors.White.WithAlpha(0.7), Colors.Transparent, 0);
        }
    }
}
