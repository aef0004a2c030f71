using System.CommandLine;
using System.Diagnostics;
using Serilog.Events;
using TopK.Algorithms.Trials;
using TopK.Cli.Hosting;
using TopK.Cli.StudyFiles;
using TopK.Cli.Terminal;

namespace TopK.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Start, resume or extend a study, then write its report.") { Flags.StudyPath, Flags.Threads, Flags.OutFolder }.WithSource();
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var study = StudyFile.Load(parsed.GetRequiredValue(Flags.StudyPath)).Parse();
        var threads = parsed.ThreadCount();
        using var source = parsed.OpenSource();
        Logging.Start(LogEventLevel.Error);
        try
        {
            StudyStatus status;
            await using (var node = new LocalNode(((StoreSource)source).Store, threads))
            {
                status = await FollowAsync(node, study, cancellation);
            }

            await ReportCommand.WriteAsync(source, study.Name, parsed.GetValue(Flags.OutFolder), cancellation);
            return Conclude(status);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Output.Note("Interrupted. Finished trials are stored; run the same command to resume.");
            return ExitCode.Interrupted;
        }
    }

    private static async Task<StudyStatus> FollowAsync(ICoordinatorClient coordinator, StudyData study, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        StudyStatus first, status;
        using (var progress = new ProgressDisplay())
        {
            first = status = await AskAsync(new() { Submit = study }, CoordinatorClients.Patience);
            Introduce(first);
            while (status.State != StudyState.Finished)
            {
                progress.Show(status);
                await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(status.HasSecondsLeft ? status.SecondsLeft / 4 : 0.1, 0.02, 0.25)), cancellation);
                status = await AskAsync(new() { Status = study.Name }, TimeSpan.MaxValue);
            }

            async Task<StudyStatus> AskAsync(ControlRequest request, TimeSpan patience) =>
                (await coordinator.InsistAsync(request, patience, progress.ShowObstacle, cancellation)).Studies[0];
        }

        Output.Note($"Computed {Words.Count(status.TrialsDone - first.TrialsDone, "trial")} in {Words.Duration(clock.Elapsed.TotalSeconds)}.");
        return status;
    }

    private static void Introduce(StudyStatus status)
    {
        Output.Note($"{status.Name}: {Words.Count(status.Cells, "cell")}, {ProgressDisplay.Describe(status)} already stored.");
        if (status.Revisions.Any(revision => revision != Trial.Revision))
        {
            Output.Note($"Notice: stored trials have numerics revision {string.Join(" and ", status.Revisions)}, and this release has {Trial.Revision}. "
                + "They are kept, and each exported trial names its revision.");
        }
    }

    private static int Conclude(StudyStatus status)
    {
        if (status.TrialsFailed + status.TrialsSetAside == 0)
        {
            return ExitCode.Done;
        }

        Output.Error($"{Words.Count(status.TrialsFailed, "trial")} failed, and {Words.Count(status.TrialsSetAside, "trial")} could not be run.");
        Output.Note(StatusText.Problems(status.Name, status.Problems));
        return ExitCode.Failed;
    }
}
