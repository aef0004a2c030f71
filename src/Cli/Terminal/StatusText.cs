using TopK.Hosting.Web;

namespace TopK.Cli.Terminal;

internal static class StatusText
{
    /// <param name="source">The flags that lead a command to the same studies.</param>
    public static string Format(ControlReply reply, string source)
    {
        var studies = reply.Studies.Count == 0 ? "No studies yet." : TextTable.Format(
            ["study", "state", "done", "of", "failed", "set aside", "time left", "core-hours", "share"],
            reply.Studies.Select(study => new[]
            {
                study.Name,
                StatusJson.StateName(study.State),
                Words.Number(study.TrialsDone),
                Words.Number(study.TrialsTotal) + (study.TotalMayGrow ? "+" : ""),
                Words.Number(study.TrialsFailed),
                Words.Number(study.TrialsSetAside),
                study.HasSecondsLeft ? Words.Duration(study.SecondsLeft) : "",
                Words.Number(study.ComputeSeconds / 3600, "#,0.00"),
                study.HasShare ? $"{Words.Number(100 * study.Share)} %" : "",
            }));
        var workers = reply.Workers.Count == 0 ? "" : "\n" + TextTable.Format(
            ["worker", "threads", "memory", "batches", ""],
            reply.Workers.Select(
                worker => new[] { worker.Name, Words.Number(worker.Threads), Words.Bytes(worker.MemoryBytes), Words.Number(worker.Batches), worker.Refusal }));
        string[] parts =
        [
            studies,
            .. reply.Studies.Where(study => study.Reason.Length > 0).Select(study => $"{study.Name} is {StatusJson.StateName(study.State)}: {study.Reason}"),
            .. reply.Studies.Where(study => study.Damage.Length > 0).Select(study => DamageText.Of(study.Name, study.Damage)),
            .. reply.Studies.Where(study => study.Doubt.Length > 0).Select(study => $"{study.Name}: {study.Doubt}"),
            .. reply.Studies.Select(study => Problems(study, source)),
            .. reply.Studies.Select(study => Warnings(study, source)),
            workers,
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    /// <summary>Further lines are indented, so that none can pass for topk's own.</summary>
    public static string Cause(string cause) => cause.ReplaceLineEndings("\n    ");

    public static string Problems(StudyStatus study, string source) => List(study.Problems, study, study.Name, source);

    public static string Warnings(StudyStatus study, string source) => List(study.Warnings, study, $"{study.Name} warned", source);

    private static string List(IEnumerable<Problem> problems, StudyStatus study, string what, string source) => string.Join('\n', problems.Select(problem =>
        $"{Words.Count(problem.Count, "trial")} of {what}: {Cause(problem.Cause)}\n"
        + $"  {problem.ReplayCommand(study.Name, study.HasCode)}{source}"));
}
