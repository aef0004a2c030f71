using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Reports;
using TopK.Reports.Tables;
using TopK.Reports.Trials;

namespace TopK.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var file = new Option<string>("--out") { HelpName = "FILE", Description = "A .csv or .parquet file.", Required = true };
        var command = new Command("export", "Write every trial of a study.") { Flags.StudyName, file }.WithJoinableSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            var export = StudyTables.Exporter(path) ?? throw new BadInputException($"--out must name a .csv or .parquet file, not '{path}'.");
            using var source = parsed.OpenSource();
            using var journal = await source.OpenJournalAsync(parsed.GetRequiredValue(Flags.StudyName), cancellation);
            var stored = new StoredStudy(journal, cancellation);
            OutputFile.Write(path, stream => export(stream, stored));
            Output.Note($"Wrote {path}.");
        });
        return command;
    }
}
