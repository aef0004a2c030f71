namespace TopK.Reports.Drawing;

/// <summary>A kind of picture file.</summary>
public sealed class FigureFormat
{
    // In print, 12 pixels of text are 8 points.
    internal const float PointsPerPixel = 2 / 3f;

    private const float DotsPerPoint = 300 / 72f;

    private readonly Func<Scene, bool, byte[]> paint;

    private FigureFormat(string extension, string mediaType, Func<Scene, bool, byte[]> paint) =>
        (Extension, MediaType, this.paint) = (extension, mediaType, paint);

    public static FigureFormat Svg { get; } = new("svg", "image/svg+xml", (scene, isForPrint) => SvgPainter.Paint(scene, isForPrint ? PointsPerPixel : null));

    public static FigureFormat Png { get; } =
        new("png", "image/png", (scene, isForPrint) => SkiaPainter.Png(scene, isForPrint ? PointsPerPixel * DotsPerPoint : 2));

    public static FigureFormat Pdf { get; } = new("pdf", "application/pdf", (scene, _) => SkiaPainter.Pdf(scene, PointsPerPixel));

    public string Extension { get; }

    public string MediaType { get; }

    /// <summary>By a file's name, or its extension alone.</summary>
    public static FigureFormat? Of(string name) =>
        Array.Find([Svg, Png, Pdf], format => $".{name}".EndsWith($".{format.Extension}", StringComparison.OrdinalIgnoreCase));

    internal byte[] Paint(Scene scene, bool isForPrint = false) => paint(scene, isForPrint);
}
