using ScottPlot;
using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>The one legend of a figure, laid out in rows above its panels.</summary>
internal sealed class Legend
{
    private const float RowHeight = 20, SampleWidth = 30, FontSize = 13;

    private readonly List<(string Label, Action<SKCanvas, SKPoint> DrawSample, SKPoint At)> entries = [];

    public Legend(Figure figure, float width)
    {
        using var font = Theme.Font(FontSize);
        var at = SKPoint.Empty;
        foreach (var (label, drawSample) in Entries(figure))
        {
            var size = SampleWidth + font.MeasureText(label) + 18;
            at = at.X > 0 && at.X + size > width ? new(0, at.Y + RowHeight) : at;
            entries.Add((label, drawSample, at));
            at.X += size;
        }

        Height = entries.Count == 0 ? 0 : at.Y + RowHeight;
    }

    public float Height { get; }

    public void Draw(SKCanvas canvas, SKPoint corner)
    {
        using var font = Theme.Font(FontSize);
        using var ink = new SKPaint { Color = Theme.Ink.ToSKColor(), IsAntialias = true };
        foreach (var (label, drawSample, at) in entries)
        {
            drawSample(canvas, corner + at + new SKPoint(0, RowHeight / 2));
            canvas.DrawText(label, corner.X + at.X + SampleWidth, corner.Y + at.Y + RowHeight / 2 + 4.5f, font, ink);
        }
    }

    private static IEnumerable<(string, Action<SKCanvas, SKPoint>)> Entries(Figure figure)
    {
        var curves = figure.Panels.SelectMany(panel => panel.Curves).Where(curve => curve.Kind != CurveKind.Fit && curve.Label.Length > 0);
        foreach (var curve in curves.DistinctBy(curve => curve.Label).OrderBy(curve => (curve.Kind == CurveKind.Guide, curve.Pen.Place)))
        {
            yield return (curve.Label, (canvas, at) => DrawCurve(canvas, at, curve));
        }

        if (figure.Panels[0].Heat is { } heat)
        {
            var levels = heat.Classes?.Select((name, index) => (name, (double)index))
                ?? Enumerable.Range(0, 5).Select(quarter => (Decimals.Text(quarter / 4m) + (quarter == 4 ? $"   {heat.Label}" : ""), quarter / 4.0));
            foreach (var (label, value) in levels)
            {
                yield return (label, (canvas, at) => DrawTile(canvas, at, HeatTiles.Colour(heat, value)));
            }
        }
    }

    private static void DrawTile(SKCanvas canvas, SKPoint at, Color colour)
    {
        using var paint = new SKPaint { Color = colour.ToSKColor() };
        canvas.DrawRect(at.X + 6, at.Y - 7, 18, 14, paint);
    }

    private static void DrawCurve(SKCanvas canvas, SKPoint at, Curve curve)
    {
        using var paint = Paint.NewDisposablePaint();
        var colour = Theme.Colour(curve);
        new LineStyle { Color = colour, Width = 1.5f, Pattern = Theme.Pattern(curve) }.Render(canvas, new PixelLine(at.X, at.Y, at.X + 24, at.Y), paint);
        new MarkerStyle(Theme.Marker(curve), 7, colour) { LineColor = colour, LineWidth = 1.3f }.Render(canvas, new Pixel(at.X + 12, at.Y), paint);
    }
}
