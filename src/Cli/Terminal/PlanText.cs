using System.Text.Json.Nodes;
using TopK.Hosting;
using TopK.Hosting.Web;
using TopK.Studies.Planning;

namespace TopK.Cli.Terminal;

/// <summary>What <c>topk plan</c> prints. Each cost has three values: if the sampling rule stops early, as usual, and late.</summary>
internal sealed class PlanText
{
    private readonly RemainingWork work;
    private readonly StudyEstimate rest, whole;
    private readonly int threads;
    private readonly RunCost least, likely, most;

    public PlanText(RemainingWork work, StudyEstimate rest, int threads)
    {
        (this.work, this.rest, this.threads) = (work, rest, threads);
        whole = StudyEstimate.Measure(new(work.Study), _ => new(PerGraph: 0, PerFit: 0, Size: 1));
        RunCost CostOf(Func<StudyEstimate, Workload> part) => new(work.Study, part(rest), part(whole), threads, rest.TrialBytes);
        (least, likely, most) = (CostOf(estimate => estimate.Least), CostOf(estimate => estimate.Likely), CostOf(estimate => estimate.Most));
    }

    private Study Study => work.Study;

    public string AsText() => string.Join('\n', Lines().Where(line => line.Text is not null).Select(line => $"{line.Label,-12}{line.Text}"));

    public string AsJson()
    {
        JsonObject Range(Func<RunCost, double> value) => new() { ["low"] = value(least), ["likely"] = value(likely), ["high"] = value(most) };
        var json = new JsonObject
        {
            ["study"] = Study.Name,
            ["cells"] = Study.Points.Length,
            ["threads"] = threads,
            ["busy_threads"] = likely.BusyThreads,
            ["seconds"] = Range(cost => cost.Seconds),
            ["trial_seconds"] = Range(cost => cost.TrialSeconds),
            ["coordinator_seconds"] = Range(cost => cost.CoordinatorSeconds),
            ["report_seconds"] = Range(cost => cost.ReportSeconds),
            ["memory_bytes"] = Range(cost => cost.MemoryBytes),
            ["storage_bytes"] = Range(cost => cost.StoredBytes),
            ["report_bytes"] = Range(cost => cost.ReportBytes),
        };
        return json.ToJsonString(StatusJson.Indented);
    }

    private static string Span(string low, string high) => low == high ? low : $"{low} to {high}";

    private IEnumerable<(string Label, string? Text)> Lines() =>
    [
        ("study", Study.Name),
        ("cells", Words.Number(Study.Points.Length)),
        ("estimators", string.Join(", ", Study.EstimatorNames)),
        ("trials", Span(Words.Number(whole.Least.Trials), Words.Number(whole.Most.Trials))),
        ("graphs", Span(Words.Number(whole.Least.Graphs), Words.Number(whole.Most.Graphs))),
        ("stored", DescribeStored()),
        ("time", DescribeTime()),
        ("", $"of which {Words.Duration(likely.CoordinatorSeconds)} for the coordinator and {Words.Duration(likely.ReportSeconds)} for the report"),
        ("threads", DescribeIdleThreads()),
        ("memory", DescribeMemory()),
        ("storage", DescribeStorage()),
        ("report", $"about {Span(Words.Bytes(least.ReportBytes), Words.Bytes(most.ReportBytes))}"),
        ("plateaus", DescribePlateaus()),
    ];

    private string? DescribeStored()
    {
        var fits = work.FitsDone + work.FitsLackingMetrics;
        if (fits == 0)
        {
            return null;
        }

        if (work.Points.IsEmpty)
        {
            return $"all {Words.Count(fits, "fit")}, so a run only writes the report";
        }

        var how = work.NeedsFits ? "" : " that their kept estimates give";
        var lacking = work.FitsLackingMetrics > 0 ? $", of which {Words.Number(work.FitsLackingMetrics)} lack a metric{how}" : "";
        return $"{(Study.Rule.IsAdaptive ? "at least " : "")}{Words.Count(fits, "fit")}{lacking}. Time and storage are for the rest";
    }

    private string DescribeTime()
    {
        var spread = rest.Least == rest.Most ? "" : $" ({Span(Words.Duration(least.Seconds), Words.Duration(most.Seconds))})";
        return $"about {Words.Duration(likely.Seconds)} on {Words.Count(threads, "thread")}{spread}, from trials timed here";
    }

    private string? DescribeIdleThreads() => likely.BusyThreads > 0.75 * threads || likely.TrialSeconds < 10
        ? null
        : $"only about {Words.Number(Math.Max(1, likely.BusyThreads))} of them are busy, since there are too few trials that can run at once";

    private string DescribeMemory()
    {
        var tooLarge = rest.TrialBytes > ActorSystems.TrialMemory ? ": more than this machine has" : "";
        return $"about {Words.Bytes(likely.MemoryBytes)}, of which {Words.Bytes(rest.TrialBytes)} a thread{tooLarge}";
    }

    private string DescribeStorage()
    {
        var estimates = Span(Words.Bytes(rest.Least.EstimateBytes), Words.Bytes(rest.Most.EstimateBytes));
        var kept = rest.Most.EstimateBytes > 0 ? $", of which {estimates} for kept estimates" : "";
        return $"about {Span(Words.Bytes(least.StoredBytes), Words.Bytes(most.StoredBytes))}{kept}";
    }

    private string? DescribePlateaus() => rest.MayLevelOff == 0
        ? null
        : $"{Words.Number(rest.MayLevelOff)} of the searches may level off near the target. The upper figures let "
            + $"{Words.Number(100 * Plateau.HighShare)} % of those take all {Words.Number(Study.Rule.MostTrials)} trials of max-trials";
}
