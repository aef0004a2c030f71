using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Reports;
using TopK.Reports.Trials;

namespace TopK.Cli.Commands;

internal static class UnpackCommand
{
    public static Command Create()
    {
        var folder = new Option<string>("--out") { HelpName = "DIR", Description = "A folder that is new or empty.", Required = true };
        var command = new Command("unpack", "Write a stored study back out, with its code and data.") { Flags.StudyName, folder }.WithJoinableSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(folder);
            if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
            {
                throw new BadInputException($"'{path}' is not empty, and was left as it is. Name another folder.");
            }

            using var source = parsed.OpenSource();
            using var journal = await source.OpenJournalAsync(parsed.GetRequiredValue(Flags.StudyName), cancellation);
            var outline = new StoredStudy(journal, cancellation).Outline;
            var unpacked = new UnpackedStudy(outline.Definition);
            foreach (var (name, content) in unpacked.Files)
            {
                OutputFile.Write(Path.Combine(path, name), stream => stream.Write(content.Span));
            }

            var study = Words.ForShell(Path.Combine(path, unpacked.StudyFile));
            Output.Note($"Wrote {Words.Count(unpacked.Files.Count, "file")}. Go on with: topk run {study}{parsed.RepeatSource()}");
            return DamageText.Conclude(outline);
        });
        return command;
    }
}
