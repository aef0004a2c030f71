using System.Diagnostics.Metrics;
using Akka.Event;
using TopK.Coordinator.Scheduling;

namespace TopK.Coordinator.Actors;

/// <summary>Turns what the scheduler did into log lines and metrics.</summary>
internal sealed class Observer(ILoggingAdapter log)
{
    public static readonly Meter Meter = new("TopK");

    public static readonly Histogram<double> JournalLatency = Meter.CreateHistogram<double>(
        "topk.journal.latency", "s", "The time that one write to the journal took.",
        advice: new() { HistogramBucketBoundaries = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10] });

    private static readonly Counter<long> TrialsDone = Meter.CreateCounter<long>("topk.trials.done", description: "Trials stored by this process.");
    private static readonly Counter<long> Retries = Meter.CreateCounter<long>("topk.batch.retries", description: "Batches taken back from a worker.");

    public static KeyValuePair<string, object?> Tag(string study) => new("study", study);

    public void Note(Effect effect)
    {
        switch (effect)
        {
            case BatchStored stored:
                TrialsDone.Add(stored.Trials, Tag(stored.Study));
                Retries.Add(0, Tag(stored.Study));
                log.Debug("Stored batch {Batch} of {Study}: {Trials} trials", Batches.Label(stored.Batch), stored.Study, stored.Trials);
                break;
            case BatchRetried retried:
                Retries.Add(1, Tag(retried.Study));
                log.Info("Reassigning batch {Batch} of {Study}, {Trials} trials: {Cause}", Batches.Label(retried.Batch), retried.Study, retried.Trials, retried.Cause);
                break;
            case BatchDiscarded discarded:
                log.Warning("Discarded batch {Batch} of {Study}: {Cause}", Batches.Label(discarded.Batch), discarded.Study, discarded.Cause);
                break;
            case TrialsSetAside setAside:
                log.Warning("Set aside trials of {Study}: {Cause}", setAside.Study, setAside.Cause);
                break;
            case WorkerJoined { Refusal.Length: > 0 } refused:
                log.Warning("Refused the worker {Worker}: {Cause}", refused.Name, refused.Refusal);
                break;
            case WorkerJoined joined:
                log.Info("The worker {Worker} joined with {Threads} threads", joined.Name, joined.Threads);
                break;
            case WorkerDeparted departed:
                log.Info("The worker {Worker} is gone: {Cause}", departed.Name, departed.Cause ?? "it left");
                break;
        }
    }
}
