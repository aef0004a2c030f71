using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Reports;
using TopK.Reports.Drawing;
using TopK.Reports.Slices;
using TopK.Reports.Trials;

namespace TopK.Cli.Commands;

internal static class PlotCommand
{
    // Beyond this, the span of an axis could overflow.
    private const double FarthestLine = 1e100;

    private static readonly Option<string?> Distribution = new("--distribution")
    {
        HelpName = "histogram|qq",
        Description = "Draw how --y is spread over the trials, in place of its mean.",
    };

    private static readonly Option<string?> Out = new("--out") { HelpName = "FILE", Description = "A .pdf, .svg, .png or .json; figure.pdf by default." };
    private static readonly Option<string?> Numbers = new("--csv") { HelpName = "FILE", Description = "Also write the plotted numbers here." };
    private static readonly Option<string?> Width = new("--width") { HelpName = "MM", Description = "By default 86 for one panel, and 178 for more." };
    private static readonly Option<string?> XLabel = new("--x-label") { HelpName = "TEXT", Description = "The label of the axis of --x." };
    private static readonly Option<string?> YLabel = new("--y-label") { HelpName = "TEXT", Description = "The label of the axis of --y." };
    private static readonly Option<string?> Title = new("--title") { HelpName = "TEXT", Description = "A title, in place of the line of fixed keys." };
    private static readonly Option<bool> NoTitle = new("--no-title") { Description = "Leave that line out." };
    private static readonly Option<string[]> Rename = new("--rename") { HelpName = "OLD=NEW", Description = "Rename a curve or a panel. Repeatable." };
    private static readonly Option<string?> XScale = new("--x-scale") { HelpName = "log|linear", Description = "The scale of the axis of --x." };
    private static readonly Option<string?> YScale = new("--y-scale") { HelpName = "log|linear", Description = "The scale of the axis of --y." };
    private static readonly Option<string[]> Line = new("--line") { HelpName = "Y", Description = "A reference line at this value. Repeatable." };

    public static Command Create()
    {
        var command = new Command("plot", "Draw one slice of a study, for a paper.") { Flags.StudyName };
        Array.ForEach<Option>([.. SliceFlags.All, Distribution, Out, Numbers, Width], command.Add);
        Array.ForEach<Option>([XLabel, YLabel, Title, NoTitle, Rename, XScale, YScale, Line], command.Add);
        command.WithJoinableSource().SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetValue(Out) ?? "figure.pdf";
        var isNumbersAlone = path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        var isJson = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        var format = FigureFormat.Of(path);
        if (format is null && !isNumbersAlone && !isJson)
        {
            throw new BadInputException($"--out must name a .pdf, .svg or .png file, or a .csv or .json for the numbers, not '{path}'.");
        }

        var width = (float?)parsed.AsInput(Width)?.Number(StudyPlot.Millimetres);
        var style = StyleOf(parsed);
        var distribution = parsed.AsInput(Distribution)?.Choice("distribution", [.. DistributionPlot.Kinds]);
        var request = SliceFlags.Read(parsed);
        var withSlopes = parsed.GetValue(SliceFlags.Slopes);
        if (withSlopes && distribution is not null)
        {
            throw new BadInputException("--slopes is for curves of means or thresholds, so it does not go with --distribution.");
        }

        _ = Task.Run(ReportFolder.WarmUp, cancellation);

        using var source = parsed.OpenSource();
        using var journal = await source.OpenJournalAsync(parsed.GetRequiredValue(Flags.StudyName), cancellation);
        var stored = new StoredStudy(journal, cancellation);
        StudyPlot plot = distribution is null
            ? new SlicePlot(stored, request, Leeway.None, Allocation.Own.Cores, withSlopes)
            : DistributionPlot.Of(distribution, stored, request, style);
        if (isNumbersAlone)
        {
            OutputFile.Write(path, plot.WriteNumbers);
        }
        else
        {
            var bytes = format is null ? plot.Export(stored.Study.Fingerprint, width, style) : plot.Print(format, width, style);
            OutputFile.Write(path, stream => stream.Write(bytes));
        }

        if (parsed.GetValue(Numbers) is { } numbers)
        {
            OutputFile.Write(numbers, plot.WriteNumbers);
        }

        Output.Note($"{$"Wrote {path}. {plot.Caveats}".TrimEnd()} With every choice made:\n  {plot.Command}{style.Flags}");
        ChangedCode.Note(stored.Study);
        return DamageText.Conclude(stored.Outline);
    }

    private static PlotStyle StyleOf(ParseResult parsed)
    {
        if (parsed.GetValue(NoTitle) && parsed.GetValue(Title) is not null)
        {
            throw new BadInputException("Give --title or --no-title, not both.");
        }

        return new()
        {
            XLabel = parsed.GetValue(XLabel),
            YLabel = parsed.GetValue(YLabel),
            Title = parsed.GetValue(NoTitle) ? "" : parsed.GetValue(Title),
            Renames = parsed.GetValue(Rename) ?? [],
            IsXLog = IsLog(parsed, XScale),
            IsYLog = IsLog(parsed, YScale),
            Lines = Array.ConvertAll(parsed.GetValue(Line) ?? [], LevelOf),
        };
    }

    private static bool? IsLog(ParseResult parsed, Option<string?> scale) =>
        parsed.AsInput(scale) is { } given ? given.Choice("scale", ["log", "linear"]) == "log" : null;

    private static double LevelOf(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var level) && Math.Abs(level) <= FarthestLine)
        {
            return level;
        }

        throw new BadInputException($"--line must be a number, such as 0.95, not '{text}'.");
    }
}
