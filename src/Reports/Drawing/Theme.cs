using ScottPlot;
using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>The look of every figure. Curves differ in marker as well as colour, so they survive grey-scale print.</summary>
internal static class Theme
{
    public const string FontName = "DejaVu Sans";

    // The palette of Okabe and Ito, which readers with any common colour blindness can tell apart.
    private static readonly string[] Palette = ["#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#999999"];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.FilledDiamond,
        MarkerShape.OpenCircle, MarkerShape.FilledTriangleDown, MarkerShape.Eks, MarkerShape.FilledSquare, MarkerShape.Cross,
    ];

    private static readonly SKTypeface Typeface = LoadTypeface();

    public static Color Ink { get; } = Color.FromHex("#222222");

    public static Color Muted { get; } = Color.FromHex("#666666");

    public static Color Colour(int style) => Color.FromHex(Palette[style % Palette.Length]);

    public static Color Colour(Curve curve) => curve.Kind == CurveKind.Guide ? Muted : Colour(curve.Pen.Style);

    public static MarkerShape Marker(Curve curve) => curve switch
    {
        { Kind: CurveKind.Fit or CurveKind.Guide } => MarkerShape.None,
        { Pen.IsDashed: true } => MarkerShape.VerticalBar,
        _ => Markers[curve.Pen.Style % Markers.Length],
    };

    public static LinePattern Pattern(Curve curve) => curve switch
    {
        { Kind: CurveKind.Guide } => LinePattern.Dotted,
        { Pen.IsDashed: true } => LinePattern.DenselyDashed,
        _ => LinePattern.Solid,
    };

    public static SKFont Font(float size) => new(Typeface, size) { Subpixel = true };

    /// <summary>Whether the built-in font has every character of the text.</summary>
    public static bool CanDraw(string text) => Typeface.ContainsGlyphs(text);

    public static Plot NewPlot()
    {
        GC.KeepAlive(Typeface);
        var plot = new Plot();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Grid.MajorLineColor = Color.FromHex("#E8E8E8");
        plot.Legend.IsVisible = false;
        plot.Axes.Color(Ink);
        foreach (var axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
        {
            (axis.Label.Bold, axis.Label.FontSize, axis.TickLabelStyle.FontSize) = (false, 14, 12);
        }

        (plot.Axes.Title.Label.Bold, plot.Axes.Title.Label.FontSize) = (false, 13);
        return plot;
    }

    private static SKTypeface LoadTypeface()
    {
        var typeface = SKTypeface.FromStream(typeof(Theme).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));
        Fonts.FontResolvers.Insert(0, new BuiltInFont(typeface));
        Fonts.Default = FontName;
        return typeface;
    }

    private sealed class BuiltInFont(SKTypeface typeface) : IFontResolver
    {
        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => fontName == FontName ? typeface : null;

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == FontName ? typeface : null;
    }
}
