using TopK.Cli.Terminal;

namespace TopK.Cli.Commands;

/// <summary>What a run says of its study, at its start and at its end.</summary>
internal static class RunNotes
{
    public static void Announce(StudyStatus status)
    {
        Output.Note($"{status.Name}: {Words.Count(status.Cells, "cell")}, {ProgressDisplay.Describe(status)} already stored.");
        Output.NoteRevision(status.Revision());
    }

    /// <param name="source">The flags that name the store, for commands that are printed.</param>
    /// <returns>The exit code.</returns>
    public static int Conclude(StudyStatus status, string source)
    {
        if (status.Warnings.Count > 0)
        {
            Output.Note(StatusText.Warnings(status, source));
        }

        if (status.State != StudyState.Finished)
        {
            Output.Note($"Stopped at the time limit, with {ProgressDisplay.Describe(status)}{(status.State == StudyState.Paused ? ", and paused" : "")}. "
                + "Run the same command to resume.");
            return ExitCode.OutOfTime;
        }

        if (status.TrialsFailed + status.TrialsSetAside == 0)
        {
            return ExitCode.Done;
        }

        Output.Error($"{Words.Count(status.TrialsFailed, "trial")} failed, and {Words.Count(status.TrialsSetAside, "trial")} could not be run.");
        Output.Note(StatusText.Problems(status, source));
        if (status.TrialsFailed > 0)
        {
            Output.Note("If the cause has passed, --retry-failed computes the failed trials again.");
        }

        return ExitCode.Failed;
    }
}
