using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Reports;
using TopK.Reports.Drawing;
using TopK.Reports.Slices;
using TopK.Reports.Trials;

namespace TopK.Cli.Commands;

internal static class PlotCommand
{
    private static readonly Dictionary<string, Option<string[]>> Choices = SliceRequest.Flags.ToDictionary(
        flag => flag.Name, flag => new Option<string[]>($"--{flag.Name}") { HelpName = flag.Value, Description = flag.Description });

    private static readonly Option<string?> Out = new("--out") { HelpName = "FILE", Description = "A .pdf, .svg or .png file; figure.pdf by default." };
    private static readonly Option<string?> Numbers = new("--csv") { HelpName = "FILE", Description = "Also write the plotted numbers here." };
    private static readonly Option<string?> Width = new("--width") { HelpName = "MM", Description = "By default 86 for one panel, and 178 for more." };

    public static Command Create()
    {
        var command = new Command("plot", "Draw one slice of a study, for a paper.") { Flags.StudyName };
        Array.ForEach<Option>([.. Choices.Values, Out, Numbers, Width], command.Add);
        command.WithJoinableSource().SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetValue(Out) ?? "figure.pdf";
        var isNumbersAlone = path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        var format = isNumbersAlone ? null : FigureFormat.Of(path) ?? throw new BadInputException($"--out must name a .pdf, .svg or .png file, not '{path}'.");
        var width = (float?)parsed.AsInput(Width)?.Number(SlicePlot.Millimetres);
        var request = SliceRequest.From(flag => string.Join(',', parsed.GetValue(Choices[flag]) ?? []));
        _ = Task.Run(ReportFolder.WarmUp, cancellation);

        using var source = parsed.OpenSource();
        using var journal = await source.OpenJournalAsync(parsed.GetRequiredValue(Flags.StudyName), cancellation);
        var stored = new StoredStudy(journal, cancellation);
        var plot = new SlicePlot(stored, request, Leeway.None, Allocation.Own.Cores);
        OutputFile.Write(path, format is null ? plot.WriteNumbers : stream => stream.Write(plot.Print(format, width)));
        if (parsed.GetValue(Numbers) is { } numbers)
        {
            OutputFile.Write(numbers, plot.WriteNumbers);
        }

        Output.Note($"{$"Wrote {path}. {plot.Caveats}".TrimEnd()} With every choice made:\n  {plot.Command}");
        ChangedCode.Note(stored.Study);
        return DamageText.Conclude(stored.Outline);
    }
}
