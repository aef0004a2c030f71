namespace TopK.Studies;

/// <summary>What is said of a study when it ends, stalls or is replaced. Scripts rely on the states.</summary>
public static class Notices
{
    public const string Finished = "finished", Failed = "failed", Stalled = "stalled", Replaced = "replaced";

    public static Notice OfEnd(StudyStatus status)
    {
        if (status.TrialsFailed + status.TrialsSetAside == 0)
        {
            return new() { State = Finished, Text = $"'{status.Name}' has finished, with {Words.Count(status.TrialsDone, "trial")}." };
        }

        var counts = $"{Words.Count(status.TrialsFailed, "trial")} failed, and {Words.Number(status.TrialsSetAside)} could not be run";
        return new() { State = Failed, Text = $"'{status.Name}' has ended: {counts}. `topk status` has the causes." };
    }

    public static bool IsStalled(StudyStatus status, double patienceSeconds) => status.SilentSeconds > Math.Max(patienceSeconds, status.UsualSilenceSeconds);

    public static Notice OfStall(StudyStatus status) => OfStall(status.Name, status.SilentSeconds, status.Reason);

    public static Notice OfStall(string study, double seconds, string reason) => new()
    {
        State = Stalled,
        Text = $"'{study}' has stored no result for {Words.Duration(seconds)}{(reason.Length > 0 ? $": {reason.TrimEnd('.')}" : "")}.",
    };

    public static Notice OfReplacement(string study) => new() { State = Replaced, Text = $"Another definition has replaced that of '{study}'." };
}
