using ScottPlot;
using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>Lays a figure's title, legend and panels out on one canvas, as PNG or SVG.</summary>
internal sealed class FigureImage
{
    private const int Margin = 14, TitleSize = 17, SubtitleSize = 13, PngScale = 2;

    private readonly Figure figure;
    private readonly Legend legend;
    private readonly List<string> subtitle;
    private readonly int columns;
    private readonly SKSize panel;

    public FigureImage(Figure figure)
    {
        this.figure = figure;
        var (count, first) = (figure.Panels.Count, figure.Panels[0]);
        var sideLabels = first.Heat is null ? figure.Panels.Max(each => each.Y.Categories?.Count ?? 0) : 0;
        columns = count == 4 || sideLabels > 0 ? Math.Min(count, 2) : Math.Min(count, 3);
        panel = first.Heat?.Classes is not null ? new(480, 480) : columns switch { 1 => new(760, 460), 2 => new(520, 390), _ => new(410, 330) };
        panel.Height = sideLabels > 0 ? Math.Max(240, 100 + sideLabels * Math.Max(20, 9 * first.Curves.Count)) : panel.Height;
        Width = (int)(columns * panel.Width) + 2 * Margin;
        subtitle = Wrap(figure.Subtitle, SubtitleSize, Width - 2 * Margin);
        legend = new(figure, Width - 2 * Margin);
        Height = (int)(PanelsTop + (count + columns - 1) / columns * panel.Height) + Margin / 2;
    }

    public int Width { get; }

    public int Height { get; }

    private float LegendTop => Margin + 26 + 18 * subtitle.Count;

    private float PanelsTop => LegendTop + legend.Height;

    public byte[] Png()
    {
        using var surface = SKSurface.Create(new SKImageInfo(PngScale * Width, PngScale * Height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Scale(PngScale);
        Draw(surface.Canvas);
        using var pixels = surface.PeekPixels();
        using var encoded = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 4))!;
        return encoded.ToArray();
    }

    public byte[] Svg()
    {
        using var buffer = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(Width, Height), buffer))
        {
            Draw(canvas);
        }

        var text = System.Text.Encoding.UTF8.GetString(buffer.ToArray())
            .Replace("<svg ", string.Create(CultureInfo.InvariantCulture, $"<svg viewBox=\"0 0 {Width} {Height}\" "), StringComparison.Ordinal)
            .Replace($"font-family=\"{Theme.FontName}", $"font-family=\"{Theme.FontName}, Verdana, sans-serif", StringComparison.Ordinal);
        return System.Text.Encoding.UTF8.GetBytes(text);
    }

    private static List<string> Wrap(string text, float size, float width)
    {
        using var font = Theme.Font(size);
        var lines = new List<string>();
        foreach (var part in text.Split(", ", StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && font.MeasureText($"{lines[^1]}, {part}") <= width)
            {
                lines[^1] += $", {part}";
            }
            else
            {
                lines.Add(part);
            }
        }

        return lines;
    }

    private static void DrawText(SKCanvas canvas, string text, float baseline, float size, Color colour)
    {
        using var font = Theme.Font(size);
        using var paint = new SKPaint { Color = colour.ToSKColor(), IsAntialias = true };
        canvas.DrawText(text, Margin, baseline, font, paint);
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        DrawText(canvas, figure.Title, Margin + 16, TitleSize, Theme.Ink);
        foreach (var (index, line) in subtitle.Index())
        {
            DrawText(canvas, line, Margin + 36 + 18 * index, SubtitleSize, Theme.Muted);
        }

        legend.Draw(canvas, new(Margin, LegendTop));
        foreach (var (index, content) in figure.Panels.Index())
        {
            using var plot = PanelPlot.Build(content with { Title = string.Join('\n', Wrap(content.Title, 13, panel.Width - 80)) });
            canvas.Save();
            canvas.Translate(Margin + index % columns * panel.Width, PanelsTop + index / columns * panel.Height);
            plot.Render(canvas, new PixelRect(0, panel.Width, panel.Height, 0));
            canvas.Restore();
        }
    }
}
