using System.Text.Json;
using System.Text.Json.Nodes;

namespace TopK.Hosting.Web;

/// <summary>The status for scripts. Its field names are part of the interface.</summary>
public static class StatusJson
{
    public static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true };

    public static string StateName(StudyState state) => state.ToString().ToLowerInvariant();

    public static JsonObject Describe(ControlReply reply) => new()
    {
        ["studies"] = new JsonArray([.. reply.Studies.Select(Describe)]),
        ["workers"] = new JsonArray([.. reply.Workers.Select(Describe)]),
        ["read_only"] = reply.IsReadOnly,
        ["notice"] = reply.Message,
    };

    private static JsonObject Describe(StudyStatus study) => new()
    {
        ["name"] = study.Name,
        ["state"] = StateName(study.State),
        ["reason"] = study.Reason,
        ["damage"] = study.Damage,
        ["doubt"] = study.Doubt,
        ["cells"] = study.Cells,
        ["trials_done"] = study.TrialsDone,
        ["trials_total"] = study.TrialsTotal,
        ["fits_done"] = study.FitsDone,
        ["fits_total"] = study.FitsTotal,
        ["total_may_grow"] = study.TotalMayGrow,
        ["trials_failed"] = study.TrialsFailed,
        ["trials_set_aside"] = study.TrialsSetAside,
        ["backlog_seconds"] = Math.Round(study.BacklogSeconds, 3),
        ["seconds_left"] = study.HasSecondsLeft ? Math.Round(study.SecondsLeft, 1) : null,
        ["compute_seconds"] = Math.Round(study.ComputeSeconds, 3),
        ["silent_seconds"] = Math.Round(study.SilentSeconds, 1),
        ["core_hours"] = Math.Round(study.ComputeSeconds / 3600, 6),
        ["priority"] = study.Priority,
        ["share"] = study.HasShare ? Math.Round(study.Share, 3) : null,
        ["revision"] = study.Revision(),
        ["revisions"] = new JsonArray([.. study.Revisions.Select(revision => JsonValue.Create(revision))]),
        ["problems"] = new JsonArray([.. study.Problems.Select(problem => Describe(problem, study))]),
        ["warnings"] = new JsonArray([.. study.Warnings.Select(warning => Describe(warning, study))]),
    };

    private static JsonObject Describe(Problem problem, StudyStatus study) => new()
    {
        ["cause"] = problem.Cause,
        ["trials"] = problem.Count,
        ["replay"] = problem.ReplayCommand(study.Name, study.HasCode),
    };

    private static JsonObject Describe(WorkerStatus worker) => new()
    {
        ["name"] = worker.Name,
        ["threads"] = worker.Threads,
        ["memory_bytes"] = worker.MemoryBytes,
        ["batches"] = worker.Batches,
        ["refusal"] = worker.Refusal,
    };
}
