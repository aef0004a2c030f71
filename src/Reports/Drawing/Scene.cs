using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>A figure laid out, in pixels from its top left corner. Every file format is painted from this, and tests measure it.</summary>
internal sealed record Scene(float Width, float Height, IReadOnlyList<Shape> Shapes);

internal abstract record Shape(SKColor Colour);

/// <param name="Dashes">The lengths of a dash and a gap; empty for a solid line.</param>
internal sealed record Lines(SKColor Colour, IReadOnlyList<SKPoint[]> Paths, float Width, params float[] Dashes) : Shape(Colour);

internal sealed record Area(SKColor Colour, SKPoint[] Outline) : Shape(Colour);

/// <summary>Rectangles with crisp edges, so that neighbours leave no seam.</summary>
internal sealed record Tiles(SKColor Colour, IReadOnlyList<SKRect> Boxes) : Shape(Colour);

/// <summary>One small outline about the origin, repeated at several places.</summary>
internal sealed record Markers(SKColor Colour, SKPoint[] Outline, bool IsFilled, IReadOnlyList<SKPoint> Places) : Shape(Colour)
{
    public const float StrokeWidth = 1.2f;
}

internal enum LabelRole
{
    Other,
    NumberOnX,
    NumberOnY,
}

/// <param name="Box">What it covers.</param>
/// <param name="ReadsUpwards">Whether it is turned, as along a vertical axis.</param>
internal sealed record Label(SKColor Colour, string Text, float Size, SKRect Box, bool ReadsUpwards = false) : Shape(Colour)
{
    public LabelRole Role { get; init; }

    /// <summary>Where its baseline starts.</summary>
    public SKPoint Origin => ReadsUpwards ? new(Box.Left + Lettering.Ascent * Size, Box.Bottom) : new(Box.Left, Box.Top + Lettering.Ascent * Size);
}
