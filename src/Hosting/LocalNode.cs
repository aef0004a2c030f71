using Akka.Actor;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.WorkerNode;

namespace TopK.Hosting;

/// <summary>The coordinator and a worker in this process, for one study: the actors of a cluster, with no port open.</summary>
public sealed class LocalNode : ICoordinatorClient
{
    private readonly Store store;
    private readonly string study;
    private readonly ActorSystem system;
    private readonly IActorRef coordinator;
    private readonly Lazy<IActorRef>? worker;
    private readonly WorkerRuntime? runtime;
    private volatile TopKException? fatal;

    /// <param name="threads">0 for a coordinator alone.</param>
    /// <param name="showsOthers">Whether requests may name the store's other studies, which then have to be recovered too.</param>
    /// <param name="files">Those that the worker has to begin with. Without them it runs no code.</param>
    public LocalNode(Store store, string study, int threads, bool showsOthers = false, FileCache? files = null)
    {
        (this.store, this.study) = (store, study);
        store.HoldWriter();
        system = ActorSystems.Start(store.JournalConfig());
        var setup = ActorSystems.Coordinator(store, NoteHealth) with
        {
            // No other worker will ever join, and this one cannot vanish unless the coordinator does.
            Options = ActorSystems.Scheduling with
            {
                OnlyStudy = study, MemoryPatienceSeconds = 0, AbilityPatienceSeconds = 0, SilenceSeconds = double.PositiveInfinity,
            },
            Recovers = name => showsOthers || name == study,
        };
        coordinator = system.ActorOf(setup.ToProps(), "coordinator");
        if (threads > 0)
        {
            runtime = ActorSystems.NewWorker("local", threads, ActorSystems.TrialMemory, files ?? new());
            worker = new(() => system.ActorOf(WorkerActor.PropsFor(runtime, coordinator), "worker"));
        }
    }

    public async Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation)
    {
        if (fatal is { } failure)
        {
            return new() { Verdict = Verdict.Broken, Message = failure.Message };
        }

        var reply = await CoordinatorClients.AskActorAsync(coordinator, request, TimeSpan.FromSeconds(3), cancellation);

        // An earlier start would add trials before the run has counted the stored ones, or though it is then refused.
        if (reply.Verdict == Verdict.Done && request.Submission()?.Name == study)
        {
            _ = worker?.Value;
        }

        return reply;
    }

    public async ValueTask DisposeAsync()
    {
        if (worker is { IsValueCreated: true } && fatal is null)
        {
            await ActorSystems.DrainAsync(worker.Value, TimeSpan.FromSeconds(3));
        }

        var lastTrouble = fatal is null ? CheckStore() : null;
        await system.Terminate();
        runtime?.Dispose();
        if (lastTrouble is not null)
        {
            throw lastTrouble;
        }
    }

    /// <summary>The coordinator looks once a second. A run must not end by saying that its trials are stored if they no longer are.</summary>
    private StoreException? CheckStore()
    {
        try
        {
            (store as SqliteStore)?.HoldWriter();
            return null;
        }
        catch (StoreException trouble)
        {
            return trouble;
        }
    }

    /// <summary>A run waits for a database that may come back, but not for another writer.</summary>
    private void NoteHealth(TopKException? trouble)
    {
        var isWorthWaitingOut = trouble is StoreException { IsPassing: true } and not StoreBusyException;
        if (!isWorthWaitingOut)
        {
            fatal ??= trouble;
        }
    }
}
