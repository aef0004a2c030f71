using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Hosting;
using TopK.Studies.Planning;
using TopK.WorkerNode;

namespace TopK.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create()
    {
        var command = new Command("plan", "Check a study, count its trials, and estimate time, memory and storage.") { Flags.StudyPath, Flags.Threads };
        command.WithSource().SetBlockingAction((parsed, cancellation) =>
        {
            var local = LocalStudy.Load(parsed, cancellation);
            var threads = parsed.ThreadCount();
            var work = ReadWorkAsync(parsed, local, cancellation).GetAwaiter().GetResult();
            var timer = new TrialTimer(work, local.Files, threads, ActorSystems.TrialMemory, cancellation);
            var rest = StudyEstimate.Measure(work, timer.Time);
            Output.Result(DescribeSize(work) + DescribeCost(rest, threads) + DescribePlateaus(work.Study, rest));
        });
        return command;
    }

    private static async Task<RemainingWork> ReadWorkAsync(ParseResult parsed, LocalStudy local, CancellationToken cancellation)
    {
        using var source = parsed.OpenSource();
        var stored = new StoredWork(local, source, cancellation);
        if (await stored.DescribeTwinAsync(parsed) is { } twin)
        {
            Output.Note(twin);
        }

        return await stored.ReadAsync(obstacle => Output.Note($"This plan is of a run from scratch. {obstacle}"));
    }

    private static string Span(StudyEstimate estimate, Func<double, string> format, Func<Workload, double> value)
    {
        var (least, most) = (format(value(estimate.Least)), format(value(estimate.Most)));
        return least == most ? least : $"{least} to {most}";
    }

    /// <summary>Of the whole study, whatever is stored.</summary>
    private static string DescribeSize(RemainingWork work)
    {
        var study = work.Study;
        var whole = StudyEstimate.Measure(new(study), _ => new(PerGraph: 0, PerFit: 0, Size: 1));
        return $"""
            study       {study.Name}
            cells       {Words.Number(study.Points.Length)}
            estimators  {string.Join(", ", study.EstimatorNames)}
            trials      {Span(whole, count => Words.Number(count), each => each.Trials)}
            graphs      {Span(whole, count => Words.Number(count), each => each.Graphs)}
            {DescribeStored(work)}
            """;
    }

    private static string DescribeStored(RemainingWork work)
    {
        var fits = work.FitsDone + work.FitsLackingMetrics;
        if (fits == 0)
        {
            return "";
        }

        if (work.Points.IsEmpty)
        {
            return $"stored      all {Words.Count(fits, "fit")}, so a run only writes the report\n";
        }

        var how = work.NeedsFits ? "" : " that their kept estimates give";
        var lacking = work.FitsLackingMetrics > 0 ? $", of which {Words.Number(work.FitsLackingMetrics)} lack a metric{how}" : "";
        return $"stored      {(work.Study.Rule.IsAdaptive ? "at least " : "")}{Words.Count(fits, "fit")}{lacking}. Time and storage are for the rest\n";
    }

    private static string DescribeCost(StudyEstimate estimate, int threads)
    {
        var likely = estimate.Likely.Seconds / threads;
        var spread = estimate.Least == estimate.Most ? "" : $" ({Span(estimate, Words.Duration, work => work.Seconds / threads)})";
        var memory = ActorSystems.BaseBytes + threads * estimate.TrialBytes;
        var tooLarge = estimate.TrialBytes > ActorSystems.TrialMemory ? ": more than this machine has" : "";
        var kept = estimate.Most.EstimateBytes > 0 ? $", of which {Span(estimate, Words.Bytes, work => work.EstimateBytes)} for kept estimates" : "";
        return $"""
            time        about {Words.Duration(likely)} on {Words.Count(threads, "thread")}{spread}, from trials timed here
            memory      about {Words.Bytes(memory)}, of which {Words.Bytes(estimate.TrialBytes)} a thread{tooLarge}
            storage     about {Span(estimate, Words.Bytes, work => work.StoredBytes)}{kept}
            """;
    }

    private static string DescribePlateaus(Study study, StudyEstimate estimate) => estimate.MayLevelOff == 0
        ? ""
        : $"\nplateaus    {Words.Number(estimate.MayLevelOff)} of the searches may level off near the target. The upper figures let "
            + $"{Words.Number(100 * Plateau.HighShare)} % of those take all {Words.Number(study.Rule.MostTrials)} trials of max-trials";
}
