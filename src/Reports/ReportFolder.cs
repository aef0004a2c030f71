using TopK.Reports.Drawing;
using TopK.Reports.Figures;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;

namespace TopK.Reports;

/// <summary>Writes a study's tables and figures.</summary>
internal static class ReportFolder
{
    /// <summary>results/NAME, with every character that a path could misread written as %XX.</summary>
    public static string DefaultFor(string study) => Path.Combine("results", string.Concat(study.Select((character, index) =>
        "/\\:*?\"<>|%".Contains(character, StringComparison.Ordinal) || (character == '.' && (index == 0 || index == study.Length - 1))
            ? "%" + ((int)character).ToString("X2", CultureInfo.InvariantCulture)
            : character.ToString())));

    public static List<string> Write(StudySummary summary, string folder, CancellationToken cancellation)
    {
        var earlier = Manifest.ListedFiles(folder);
        var files = new List<string>();
        Add("summary.csv", stream => Csv.Write(stream, StudyTables.Summary, summary.Rows));
        foreach (var figure in RecoveryFigures.For(summary))
        {
            var image = new FigureImage(figure);
            Add($"{figure.Name}.svg", stream => stream.Write(image.Svg()));
            Add($"{figure.Name}.png", image.WritePng);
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
