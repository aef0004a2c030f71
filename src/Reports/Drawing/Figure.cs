using TopK.Reports.Statistics;

namespace TopK.Reports.Drawing;

/// <summary>A picture as data: panels that share a legend. <paramref name="Name"/> is its file's name.</summary>
internal sealed record Figure(string Name, string Title, string Subtitle, string Caption, IReadOnlyList<Panel> Panels)
{
    /// <summary>Drawn in the picture itself, which travels without its caption.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Drawn like warnings, but in grey: nothing went wrong.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public Figure WithPanels(Func<Panel, Panel> change) => this with { Panels = [.. Panels.Select(change)] };
}

internal sealed record Panel(string Title, Axis X, Axis Y)
{
    public IReadOnlyList<Curve> Curves { get; init; } = [];

    public Heat? Heat { get; init; }

    public IEnumerable<Mark> Marks => Heat?.Marks ?? Curves.SelectMany(curve => curve.Marks);

    /// <summary>With names up the side, values and their intervals run along x.</summary>
    public bool IsSideways => Heat is null && Y.Categories is not null;

    /// <summary>Short lines under the title, each in the colour of a curve if it names one.</summary>
    public IReadOnlyList<(string Text, int? Style)> Notes { get; init; } = [];

    public IEnumerable<(string Text, int? Style)> AllNotes =>
        Notes.Concat(Curves.Where(curve => curve.Note.Length > 0).Select(curve => ($"{curve.Label}: {curve.Note}", (int?)curve.Pen.Style)));

    /// <summary>Values at which a reference line crosses the whole plot.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    public Axis KeyAxis => IsSideways ? Y : X;

    public Axis ValueAxis => IsSideways ? X : Y;

    /// <summary>Whether a line runs through a curve's points. A theory has one wherever its points follow a number.</summary>
    public bool Joins(Curve curve) => curve.Kind switch
    {
        CurveKind.Dots => false,
        CurveKind.Points => curve.Pen.IsDashed && !IsSideways,
        _ => true,
    };

    public double ValueOf(Mark mark) => IsSideways ? mark.X : mark.Y;

    public Panel WithAxes(Axis ofKey, Axis ofValues) => IsSideways ? this with { X = ofValues, Y = ofKey } : this with { X = ofKey, Y = ofValues };
}

/// <param name="Categories">Labels for the positions 0, 1, 2 and so on.</param>
internal sealed record Axis(string Label, bool IsLog = false, (double Min, double Max)? Range = null, IReadOnlyList<string>? Categories = null)
{
    /// <summary>Where the categories are a sample of whole numbers: the numbers at the two ends, between which the ticks are round.</summary>
    public (double From, double To)? Numbering { get; init; }
}

internal readonly record struct Mark(double X, double Y, double Low = double.NaN, double High = double.NaN)
{
    public Shortfall Shortfall { get; init; }

    public IEnumerable<Sign> Signs => Drawing.Signs.Of(Shortfall);
}

internal enum CurveKind
{
    /// <summary>Joined points, with their intervals as a band.</summary>
    Band,

    /// <summary>Separate points, with their intervals as bars.</summary>
    Points,

    /// <summary>Separate points that are so many that their markers are small.</summary>
    Dots,

    /// <summary>A histogram: its outline, with a marker on each bin that is not empty.</summary>
    Steps,

    /// <summary>A thin line in the curve's colour, which has no entry in the legend.</summary>
    Fit,

    /// <summary>A dotted grey line that shows a slope or a level, and no data.</summary>
    Guide,
}

/// <param name="Style">Picks the colour and the marker.</param>
/// <param name="IsDashed">For theory, which has the colour of what it predicts and a tick for a marker.</param>
internal readonly record struct Pen(int Style, bool IsDashed = false)
{
    /// <summary>Its place in the legend, if that is not its style.</summary>
    public int? Rank { get; init; }

    /// <summary>Its place among others: a theory comes right after what it predicts.</summary>
    public (int, bool) Place => (Rank ?? Style, IsDashed);
}

internal sealed record Curve(string Label, Pen Pen, CurveKind Kind, IReadOnlyList<Mark> Marks)
{
    /// <summary>The corners of a histogram. On a log axis its empty bins lie on the floor.</summary>
    public IReadOnlyList<Mark> Outline { get; init; } = [];

    /// <summary>Stands under the panel's title, after the curve's name.</summary>
    public string Note { get; init; } = "";
}

/// <summary>Values from 0 to 1, by row from the bottom and by column. NaN is left blank.</summary>
/// <param name="Classes">If given, the values are indices into it, and the legend names them.</param>
internal sealed record Heat(double[,] Values, string Label, IReadOnlyList<string>? Classes = null)
{
    /// <summary>The places of its cells, for their caveats.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    public static double[,] Blank(int rows, int columns)
    {
        var values = new double[rows, columns];
        for (var i = 0; i < values.Length; i++)
        {
            values[i / columns, i % columns] = double.NaN;
        }

        return values;
    }
}
