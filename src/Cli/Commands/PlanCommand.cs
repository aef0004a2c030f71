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
        command.SetBlockingAction((parsed, cancellation) =>
        {
            var (definition, files, _) = LocalStudy.Load(parsed, cancellation);
            var study = new Study(definition);
            var threads = parsed.ThreadCount();
            var timer = new TrialTimer(definition, files, threads, ActorSystems.TrialMemory, cancellation);
            var estimate = StudyEstimate.Measure(study, timer.Time);
            Output.Result(Describe(study, estimate, threads) + DescribePlateaus(study, estimate));
        });
        return command;
    }

    private static string Describe(Study study, StudyEstimate estimate, int threads)
    {
        string Span(Func<double, string> format, Func<Workload, double> value)
        {
            var (least, most) = (format(value(estimate.Least)), format(value(estimate.Most)));
            return least == most ? least : $"{least} to {most}";
        }

        var likely = estimate.Likely.Seconds / threads;
        var spread = estimate.Least == estimate.Most ? "" : $" ({Span(Words.Duration, work => work.Seconds / threads)})";
        var memory = ActorSystems.BaseBytes + threads * estimate.TrialBytes;
        var tooLarge = estimate.TrialBytes > ActorSystems.TrialMemory ? ": more than this machine has" : "";
        return $"""
            study       {study.Name}
            cells       {Words.Number(study.Points.Length)}
            estimators  {string.Join(", ", study.EstimatorNames)}
            trials      {Span(count => Words.Number(count), work => work.Trials)}
            graphs      {Span(count => Words.Number(count), work => work.Graphs)}
            time        about {Words.Duration(likely)} on {Words.Count(threads, "thread")}{spread}, from trials timed here
            memory      about {Words.Bytes(memory)}, of which {Words.Bytes(estimate.TrialBytes)} a thread{tooLarge}
            storage     about {Span(Words.Bytes, work => work.StoredBytes)}
            """;
    }

    private static string DescribePlateaus(Study study, StudyEstimate estimate) => estimate.MayLevelOff == 0
        ? ""
        : $"\nplateaus    {Words.Number(estimate.MayLevelOff)} of the searches may level off near the target. The upper figures let "
            + $"{Words.Number(100 * Plateau.HighShare)} % of those take all {Words.Number(study.Rule.MostTrials)} trials of max-trials";
}
