using TopK.Reports.Drawing;

namespace TopK.Reports.Slices;

/// <summary>A figure that a user asked for, with its numbers.</summary>
public abstract class StudyPlot
{
    // One and two columns of a journal's page.
    private const float ColumnMillimetres = 86, PageMillimetres = 178, PixelsPerMillimetre = 72 / 25.4f / FigureFormat.PointsPerPixel;

    public static Bounds Millimetres { get; } = new("width", 60, 1000);

    /// <summary>What is marked or not drawn, in sentences.</summary>
    public abstract string Caveats { get; }

    public abstract string Command { get; }

    internal abstract Figure Drawn { get; }

    public abstract void WriteNumbers(Stream stream);

    /// <summary>For a paper: a column wide, or with several panels a page.</summary>
    public byte[] Print(FigureFormat format, float? millimetres = null, PlotStyle? style = null)
    {
        var figure = style?.ApplyTo(Drawn) ?? Drawn;
        return format.Paint(FigureLayout.Of(figure, PixelsPerMillimetre * (millimetres ?? UsualMillimetres)), isForPrint: true);
    }

    private float UsualMillimetres => Drawn.Panels.Count == 1 ? ColumnMillimetres : PageMillimetres;
}
