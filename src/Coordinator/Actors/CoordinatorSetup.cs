using Akka.Actor;
using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;

namespace TopK.Coordinator.Actors;

/// <summary>What a host gives the coordinator's actors.</summary>
/// <param name="OnHealth">Told of each failure to use the store, and with null of each recovery.</param>
public sealed record CoordinatorSetup(Store Store, SchedulerOptions Options, Action<TopKException?> OnHealth)
{
    /// <summary>Which of the store's studies to recover. No request may name one of the others.</summary>
    public Predicate<string> Recovers { get; init; } = _ => true;

    /// <summary>Posts a study's notice, and says whether it arrived. It never throws.</summary>
    public Func<string, Notice, Task<bool>> Post { get; init; } = (_, _) => Task.FromResult(false);

    /// <summary>Loads the journal's code, in an actor of its own whose failure concerns nobody.</summary>
    public static void WarmUpJournal(ActorSystem system) => system.ActorOf(Props.Create<JournalWarmUp>());

    public Props ToProps() => Props.Create(() => new CoordinatorActor(this));
}
