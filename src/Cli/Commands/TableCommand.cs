using System.CommandLine;
using System.Text;
using TopK.Cli.Terminal;
using TopK.Reports;
using TopK.Reports.Slices;
using TopK.Reports.Trials;

namespace TopK.Cli.Commands;

internal static class TableCommand
{
    private const string Latex = "latex", Markdown = "markdown";

    private static readonly Option<string?> Format = new("--format")
    {
        HelpName = $"{Latex}|{Markdown}",
        Description = "By default LaTeX for a .tex file, and otherwise Markdown.",
    };

    private static readonly Option<string?> Out = new("--out") { HelpName = "FILE", Description = "Write the table here, and not to the terminal." };
    private static readonly Option<string[]> Rename = new("--rename") { HelpName = "OLD=NEW", Description = "Rename a column, a row or a block. Repeatable." };

    public static Command Create()
    {
        var command = new Command("table", "Print one slice of a study as a table: --x in rows, --by in columns, and --panels in blocks.") { Flags.StudyName };
        Array.ForEach<Option>([.. SliceFlags.All, Rename, Format, Out], command.Add);
        command.WithJoinableSource().SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetValue(Out);
        var isTexFile = path is not null && path.EndsWith(".tex", StringComparison.OrdinalIgnoreCase);
        var format = parsed.AsInput(Format)?.Choice("format", [Latex, Markdown]) ?? (isTexFile ? Latex : Markdown);

        using var source = parsed.OpenSource();
        using var journal = await source.OpenJournalAsync(parsed.GetRequiredValue(Flags.StudyName), cancellation);
        var stored = new StoredStudy(journal, cancellation);
        var table = new SliceTable(stored, SliceFlags.Read(parsed), parsed.GetValue(SliceFlags.Slopes), parsed.GetValue(Rename) ?? [], Allocation.Own.Cores);
        var text = format == Latex ? table.Latex : table.Markdown;
        if (path is null)
        {
            Output.Result(text.TrimEnd());
        }
        else
        {
            OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }

        Output.Note($"{(path is null ? "" : $"Wrote {path}. ")}With every choice made:\n  {table.Command}");
        ChangedCode.Note(stored.Study);
        return DamageText.Conclude(stored.Outline);
    }
}
