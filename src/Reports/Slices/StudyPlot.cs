using System.Text;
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

    /// <summary>The same figure as JSON.</summary>
    /// <param name="fingerprint">Of the study's definition, so that a reader can tell whether its tables are of the same one.</param>
    public byte[] Export(string fingerprint, float? millimetres, PlotStyle style)
    {
        var described = FigureJson.Of(style.ApplyTo(Drawn));
        described["width"] = millimetres ?? UsualMillimetres;
        described["fingerprint"] = fingerprint;
        return Encoding.UTF8.GetBytes(described.ToJsonString() + "\n");
    }

    private float UsualMillimetres => Drawn.Panels.Count == 1 ? ColumnMillimetres : PageMillimetres;
}
