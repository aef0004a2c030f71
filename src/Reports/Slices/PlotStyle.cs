using TopK.Reports.Drawing;

namespace TopK.Reports.Slices;

/// <summary>The words, scales and reference lines that a user chose for a figure. Null leaves one as it is.</summary>
/// <remarks>X and Y are those of <c>--x</c> and <c>--y</c>, also in a panel that lies sideways.</remarks>
public sealed record PlotStyle
{
    public string? XLabel { get; init; }

    public string? YLabel { get; init; }

    /// <summary>Takes the place of the line that names the fixed keys. Empty for none.</summary>
    public string? Title { get; init; }

    /// <summary>Each as OLD=NEW.</summary>
    public IReadOnlyList<string> Renames { get; init; } = [];

    public bool? IsXLog { get; init; }

    public bool? IsYLog { get; init; }

    public IReadOnlyList<double> Lines { get; init; } = [];

    /// <summary>As flags that ask for just this, each after a space.</summary>
    public string Flags
    {
        get
        {
            (string Name, string? Value)[] flags =
            [
                ("x-label", XLabel), ("y-label", YLabel), ("title", Title == "" ? null : Title),
                .. Renames.Select(rename => ("rename", (string?)rename)),
                ("x-scale", ScaleName(IsXLog)), ("y-scale", ScaleName(IsYLog)),
                .. Lines.Select(line => ("line", (string?)line.ToString(CultureInfo.InvariantCulture))),
            ];
            var given = flags.Where(flag => flag.Value is not null).Select(flag => $" --{flag.Name} {Quoted(flag.Value!)}");
            return string.Concat(given) + (Title == "" ? " --no-title" : "");
        }
    }

    internal Figure ApplyTo(Figure figure)
    {
        figure = Renaming.Apply(figure, Renames);
        figure = Rescaling.OfKey(figure, IsXLog);
        figure = Rescaling.OfValues(figure, IsYLog, Lines);
        if (Title is not null)
        {
            figure = figure with { Title = Words.Printable(Title), Subtitle = "" };
        }

        return figure.WithPanels(panel => panel.WithAxes(Labelled(panel.KeyAxis, XLabel), Labelled(panel.ValueAxis, YLabel)));
    }

    private static Axis Labelled(Axis axis, string? label) => label is null ? axis : axis with { Label = Words.Printable(label) };

    private static string Quoted(string text) => text.Length == 0 ? "\"\"" : Words.ForShell(text);

    private static string? ScaleName(bool? isLog) => isLog switch { true => "log", false => "linear", null => null };
}
