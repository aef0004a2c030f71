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
        var definition = new Option<string?>("--definition") { HelpName = "HASH", Description = "Fail unless it has this fingerprint, from a manifest.json." };
        var estimates = new Option<bool>("--estimates") { Description = "A row for each item of each fit, of a study with 'keep: estimates'." };
        var command = new Command("export", "Write every trial of a study.") { Flags.StudyName, file, definition, estimates }.WithJoinableSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            var export = (parsed.GetValue(estimates) ? EstimateTable.Exporter(path) : StudyTables.Exporter(path))
                ?? throw new BadInputException($"--out must name a .csv or .parquet file, not '{path}'.");
            using var source = parsed.OpenSource();
            using var journal = await source.OpenJournalAsync(parsed.GetRequiredValue(Flags.StudyName), cancellation);
            var stored = new StoredStudy(journal, cancellation);
            if (parsed.GetValue(definition) is { } expected && expected != stored.Study.Fingerprint)
            {
                throw new TopKException($"The study '{stored.Study.Name}' has had another definition since that report.");
            }

            if (parsed.GetValue(estimates) && !stored.Study.Recording.KeepsEstimates)
            {
                throw new BadInputException($"The study '{stored.Study.Name}' does not keep its estimates. Add 'keep: estimates' to its file, and run that.");
            }

            OutputFile.Write(path, stream => export(stream, stored));
            Output.Note($"Wrote {path}.");
            ChangedCode.Note(stored.Study);
            return DamageText.Conclude(stored.Outline);
        });
        return command;
    }
}
