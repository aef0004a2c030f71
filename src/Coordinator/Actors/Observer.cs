using Akka.Event;
using TopK.Coordinator.Scheduling;

namespace TopK.Coordinator.Actors;

/// <summary>Turns what the scheduler did into log lines and metrics.</summary>
internal sealed class Observer(ILoggingAdapter log)
{
    // One decision may take an event for each of a thousand graph settings.
    private TrialsSetAside? lastSetAside;

    public void Note(Effect effect)
    {
        switch (effect)
        {
            case BatchStored stored:
                Instruments.TrialsDone.Add(stored.Trials, Instruments.Tag(stored.Study));
                Instruments.Retries.Add(0, Instruments.Tag(stored.Study));
                log.Debug("Stored batch {Batch} of {Study}: {Trials} trials", Batches.Label(stored.Batch), stored.Study, stored.Trials);
                break;
            case BatchRetried retried:
                Instruments.Retries.Add(1, Instruments.Tag(retried.Study));
                log.Info(
                    "Reassigning batch {Batch} of {Study}, {Trials} trials: {Cause}",
                    Batches.Label(retried.Batch),
                    retried.Study,
                    retried.Trials,
                    retried.Cause);
                break;
            case BatchDiscarded discarded:
                log.Warning("Discarded batch {Batch} of {Study}: {Cause}", Batches.Label(discarded.Batch), discarded.Study, discarded.Cause);
                break;
            case TrialsSetAside setAside when setAside != lastSetAside:
                lastSetAside = setAside;
                log.Warning("Set aside trials of {Study}: {Cause}", setAside.Study, setAside.Cause);
                break;
            case WorkerJoined { Threads: 1 } joined:
                log.Info("The worker {Worker} joined with {Threads} thread", joined.Name, joined.Threads);
                break;
            case WorkerJoined joined:
                log.Info("The worker {Worker} joined with {Threads} threads", joined.Name, joined.Threads);
                break;
            case WorkerRefused refused:
                log.Warning("The worker {Worker} is refused. {Cause}", refused.Name, refused.Cause);
                break;
            case WorkerDeparted departed:
                log.Info("The worker {Worker} is gone: {Cause}", departed.Name, departed.Cause ?? "it left");
                break;
        }
    }
}
