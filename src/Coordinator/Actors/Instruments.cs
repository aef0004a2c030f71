using System.Diagnostics.Metrics;

namespace TopK.Coordinator.Actors;

/// <summary>The metrics of the work that this process has coordinated.</summary>
public static class Instruments
{
    public static readonly Meter Meter = new("TopK");

    internal static readonly Histogram<double> JournalLatency = Meter.CreateHistogram<double>(
        "topk.journal.latency", "s", "The time that one write to the journal took.",
        advice: new() { HistogramBucketBoundaries = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10] });

    internal static readonly Counter<long> TrialsDone = Meter.CreateCounter<long>("topk.trials.done", description: "Trials stored by this process.");
    internal static readonly Counter<long> Retries = Meter.CreateCounter<long>("topk.batch.retries", description: "Batches taken back from a worker.");

    public static KeyValuePair<string, object?> Tag(string study) => new("study", study);
}
