using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Hosting.Clients;
using TopK.Reports;
using TopK.Reports.Statistics;
using TopK.Reports.Trials;
using TopK.Studies.Ledger;
using TopK.WorkerNode;

namespace TopK.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var command = new Command("report", "Write a study's tables and figures, also while it runs.")
        {
            Flags.StudyName, Flags.OutFolder,
        }.WithJoinableSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            _ = Task.Run(ReportFolder.WarmUp, cancellation);
            using var source = parsed.OpenSource();
            var outline = await WriteAsync(source, parsed.GetRequiredValue(Flags.StudyName), fingerprint: null, parsed.GetValue(Flags.OutFolder), cancellation);
            Output.NoteRevision(outline.Definition.Settings.Revision);
            ChangedCode.Note(outline.Study);
            return DamageText.Conclude(outline);
        });
        return command;
    }

    /// <param name="fingerprint">Of the definition that is meant, or null for whichever is stored.</param>
    public static async Task<StudyOutline> WriteAsync(
        IStudySource source, string name, string? fingerprint, string? folder, CancellationToken cancellation)
    {
        folder ??= ReportFolder.DefaultFor(name);
        using var journal = await source.OpenJournalAsync(name, cancellation);
        var stored = new StoredStudy(journal, cancellation);
        if (fingerprint is not null && fingerprint != stored.Study.Fingerprint)
        {
            throw Follower.Replaced(name);
        }

        var options = new SummaryOptions { Threads = Allocation.Own.Cores, Progress = Waiting.Progress("Writing the report") };
        var (summary, files) = ReportFolder.Write(stored, TrialInspector.FirstGraph, folder, options);
        Output.Result(SummaryText.Format(summary));
        if (summary.NoteOnThresholds is { } note)
        {
            Output.Note(note);
        }

        if (summary.NoteOnEmptyMetrics is { } warning)
        {
            Output.Note($"warning: {warning}");
        }

        if (summary.Totals.Missing > 0)
        {
            Output.Note("Some trials have no result yet; the column 'missing' of summary.csv counts them.");
        }

        Output.Note($"Wrote {Path.Combine(folder, ReportFolder.Page)}, {Path.Combine(folder, files[0])} and {Words.Count(files.Count - 1, "more file")}.");
        return stored.Outline;
    }
}
