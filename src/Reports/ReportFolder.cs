using TopK.Reports.Drawing;
using TopK.Reports.Figures;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;

namespace TopK.Reports;

/// <summary>Writes a study's tables and figures.</summary>
public static class ReportFolder
{
    public const string Page = "report.html";

    /// <summary>results/NAME, with every character that a path could misread written as %XX.</summary>
    public static string DefaultFor(string study) => Path.Combine("results", string.Concat(study.Select((character, index) =>
        "/\\:*?\"<>|%".Contains(character, StringComparison.Ordinal) || (character == '.' && (index == 0 || index == study.Length - 1))
            ? "%" + ((int)character).ToString("X2", CultureInfo.InvariantCulture)
            : character.ToString())));

    /// <summary>Loads and compiles the plotting code.</summary>
    public static void WarmUp()
    {
        var panel = new Panel("", new("x"), new("y")) { Curves = [new("y", default, CurveKind.Band, [new(0, 0, 0, 1), new(1, 1, 0, 1)])] };
        new FigureImage(new("", "", "", "", [panel])).Svg();
    }

    /// <summary>Empty while the study has no results.</summary>
    public static byte[] LeadingFigure(StudySummary summary, GraphSource graphs) =>
        StudyFigures.For(summary, graphs).FirstOrDefault() is { } figure ? new FigureImage(figure).Svg() : [];

    public static byte[] PageAlone(StudySummary summary, GraphSource graphs) =>
        HtmlReport.Build(summary, StudyFigures.For(summary, graphs).Select(figure => (figure, new FigureImage(figure).Svg())));

    public static List<string> Write(StudySummary summary, GraphSource graphs, string folder, CancellationToken cancellation)
    {
        var earlier = Manifest.ListedFiles(folder);
        var files = new List<string>();
        foreach (var (name, write) in StudyTables.Files)
        {
            Add(name, stream => write(stream, summary));
        }

        var drawn = StudyFigures.For(summary, graphs).AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(figure => (Figure: figure, Image: new FigureImage(figure)))
            .Select(each => (each.Figure, Svg: each.Image.Svg(), Png: each.Image.Png()))
            .ToList();
        Add(Page, stream => stream.Write(HtmlReport.Build(summary, drawn.Select(each => (each.Figure, each.Svg)))));
        foreach (var (figure, svg, png) in drawn)
        {
            Add($"{figure.Name}.svg", stream => stream.Write(svg));
            Add($"{figure.Name}.png", stream => stream.Write(png));
        }

        // A figure left from an earlier form of the study would pass for a current one.
        foreach (var stale in earlier.Except(files).Select(file => Path.Combine(folder, file)).Where(File.Exists))
        {
            File.Delete(stale);
        }

        OutputFile.Write(Path.Combine(folder, Manifest.FileName), stream => Manifest.Write(stream, summary, files));
        return files;

        void Add(string name, Action<Stream> write)
        {
            cancellation.ThrowIfCancellationRequested();
            OutputFile.Write(Path.Combine(folder, name), write);
            files.Add(name);
        }
    }
}
