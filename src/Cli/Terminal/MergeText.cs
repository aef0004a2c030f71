using TopK.Hosting.Merging;

namespace TopK.Cli.Terminal;

internal static class MergeText
{
    /// <param name="status">Of the target's study, after the merge.</param>
    /// <returns>The exit code.</returns>
    public static int Conclude(MergeOutcome outcome, StudyStatus status)
    {
        var added = outcome.Fits == 0 ? "nothing to add" : $"added {Words.Count(outcome.Fits, "fit")}";
        Output.Note($"{status.Name}: {added}. Its definition has {Words.Count(status.Cells, "cell")}, and {ProgressDisplay.Describe(status)} are stored.");
        if (outcome.Sources.Any(source => source.Outline.IsDefined && Fingerprint(source.Outline.Definition, status.Name) != status.Fingerprint))
        {
            Output.Note("A source has another definition. To see its results in the tables, `topk run` a file that asks for them too.");
        }

        if (outcome.Created && status.State == StudyState.Paused)
        {
            Output.Note("It is paused: `topk run` of its file computes the rest.");
        }

        var damaged = outcome.Sources.Where(source => source.Outline.DamageNotice is not null).ToList();
        foreach (var source in damaged)
        {
            Output.Error($"{source.Place} has damage, and only its sound records were merged. {source.Outline.DamageNotice}");
        }

        return damaged.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static string Fingerprint(StudyDefinition definition, string name) => (definition with { Name = name }).Fingerprint();
}
