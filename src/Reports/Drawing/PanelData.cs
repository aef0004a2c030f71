using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>Draws a panel's curves or its heat map into its plot.</summary>
internal sealed class PanelData(Panel panel, AxisScale x, AxisScale y, SKRect plot)
{
    private const float Touching = 1.5f;
    private const int MostNesting = 4;

    public IEnumerable<Shape> Draw() => Levels().Concat(panel.Heat is { } heat ? HeatTiles(heat) : Curves()).Concat(Caveats());

    private IEnumerable<Shape> Levels() => panel.Levels.Select(level => new Lines(Theme.Muted, [Across(level)], 0.9f, Theme.LevelDashes));

    private SKPoint[] Across(double level)
    {
        var at = At(level, level);
        return panel.IsSideways ? [new(at.X, plot.Top), new(at.X, plot.Bottom)] : [new(plot.Left, at.Y), new(plot.Right, at.Y)];
    }

    private IEnumerable<Shape> Caveats() =>
        from mark in panel.Marks.Where(IsPlaceable)
        from sign in mark.Signs
        group At(mark.X, mark.Y) by sign into places
        select Theme.MarkersOf(places.Key, [.. places]);

    private IEnumerable<Shape> Curves()
    {
        var placed = panel.Curves.Select(curve => curve.Marks.Where(IsPlaceable).Select(mark => At(mark.X, mark.Y)).ToArray()).ToList();
        var nesting = placed.Select((_, index) => CoveringCurves(index, placed)).ToList();
        return panel.Curves.SelectMany(Intervals).Concat(panel.Curves.SelectMany((curve, index) => Curve(curve, placed[index], nesting[index])));
    }

    private static bool HasMarkers(Curve curve) => curve.Kind is CurveKind.Band or CurveKind.Points or CurveKind.Steps;

    private static IEnumerable<(int From, int To, double Value)> Runs(Heat heat, int row)
    {
        for (int from = 0, to = 1, columns = heat.Values.GetLength(1); from < columns; to++)
        {
            if (to == columns || heat.Values[row, to] != heat.Values[row, from])
            {
                yield return (from, to, heat.Values[row, from]);
                from = to;
            }
        }
    }

    private SKPoint At(double alongX, double alongY) => new(plot.Left + x.Share(alongX) * plot.Width, plot.Bottom - y.Share(alongY) * plot.Height);

    private bool IsPlaceable(Mark mark) => double.IsFinite(mark.X + mark.Y) && (mark.X > 0 || !panel.X.IsLog) && (mark.Y > 0 || !panel.Y.IsLog);

    /// <summary>How many later curves lie on most of this one. Its markers are drawn that much larger, so that all of them show.</summary>
    private int CoveringCurves(int index, List<SKPoint[]> placed)
    {
        var (curve, points) = (panel.Curves[index], placed[index]);
        bool Covers(SKPoint[] later) => 2 * points.Count(point => Array.Exists(later, other => SKPoint.Distance(point, other) < Touching)) > points.Length;
        var later = Enumerable.Range(index + 1, placed.Count - index - 1).Where(other => HasMarkers(panel.Curves[other]));
        return HasMarkers(curve) ? Math.Min(MostNesting, later.Count(other => Covers(placed[other]))) : 0;
    }

    private IEnumerable<Shape> Intervals(Curve curve)
    {
        var marks = curve.Marks.Where(mark => IsPlaceable(mark) && double.IsFinite(mark.Low + mark.High)).ToList();
        if (curve.Kind == CurveKind.Band && marks.Count > 1)
        {
            SKPoint[] outline = [.. marks.Select(mark => At(mark.X, mark.Low)), .. marks.Select(mark => At(mark.X, mark.High)).Reverse()];
            return [new Area(Theme.Colour(curve).WithAlpha(42), outline)];
        }

        SKPoint[] Bar(Mark mark) => panel.IsSideways ? [At(mark.Low, mark.Y), At(mark.High, mark.Y)] : [At(mark.X, mark.Low), At(mark.X, mark.High)];
        return [new Lines(Theme.Colour(curve), marks.ConvertAll(Bar), curve.Pen.IsDashed ? 0.8f : 1.2f)];
    }

    private IEnumerable<Shape> Curve(Curve curve, SKPoint[] points, int nesting)
    {
        var isJoined = panel.Joins(curve);
        var width = curve.Kind == CurveKind.Fit ? 0.9f : Theme.CurveWidth;

        // On a dense curve, markers at every point would run together.
        var every = isJoined ? (int)Math.Ceiling(points.Length * 8 / plot.Width) : 1;
        var marked = points.Where((_, index) => index % every == 0).ToList();
        var path = curve.Kind == CurveKind.Steps ? [.. curve.Outline.Select(corner => At(corner.X, corner.Y))] : points;
        var line = new Lines(Theme.Colour(curve), isJoined ? [path] : [], width, Theme.Dashes(curve));
        return [line, .. Theme.MarkersOf(curve, Theme.MarkerRadius(curve) + 1.3f * nesting, marked)];
    }

    /// <summary>Equal neighbours make one rectangle, which keeps the picture of a dense graph small.</summary>
    private IEnumerable<Shape> HeatTiles(Heat heat) =>
        from row in Enumerable.Range(0, heat.Values.GetLength(0))
        from run in Runs(heat, row)
        where !double.IsNaN(run.Value)
        let corners = (TopLeft: At(run.From - 0.5, row + 0.5), BottomRight: At(run.To - 0.5, row - 0.5))
        group new SKRect(corners.TopLeft.X, corners.TopLeft.Y, corners.BottomRight.X, corners.BottomRight.Y) by Theme.Colour(heat, run.Value) into boxes
        select new Tiles(boxes.Key, [.. boxes]);
}
