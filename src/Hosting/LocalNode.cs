using Akka.Actor;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.WorkerNode;

namespace TopK.Hosting;

/// <summary>The coordinator and a worker in this process: the actors of a cluster, with no port open.</summary>
internal sealed class LocalNode : ICoordinatorClient
{
    private readonly ActorSystem system;
    private readonly IActorRef coordinator;
    private readonly Lazy<IActorRef>? worker;
    private readonly WorkerRuntime? runtime;
    private volatile TopKException? fatal;

    /// <param name="threads">0 for a coordinator alone.</param>
    public LocalNode(Store store, int threads)
    {
        store.HoldWriter();
        system = ActorSystems.Start(store.JournalConfig());

        // No larger worker will ever join, and this one cannot vanish unless the coordinator does.
        var options = ActorSystems.Scheduling with { MemoryPatienceSeconds = 0, SilenceSeconds = double.PositiveInfinity };
        Action<TopKException?> onHealth = trouble => fatal ??= trouble is null or StoreException { IsPassing: true } and not StoreBusyException ? null : trouble;
        coordinator = system.ActorOf((ActorSystems.Coordinator(store, onHealth) with { Options = options }).ToProps(), "coordinator");
        if (threads > 0)
        {
            runtime = ActorSystems.NewWorker("local", threads, ActorSystems.TrialMemory);
            worker = new(() => system.ActorOf(Props.Create(() => new WorkerActor(runtime, coordinator)), "worker"));
        }
    }

    public async Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation)
    {
        var reply = fatal is { } failure
            ? new() { Verdict = Verdict.Broken, Message = failure.Message }
            : await CoordinatorClients.AskActorAsync(coordinator, request, TimeSpan.FromSeconds(3), cancellation);

        // An earlier start would add trials before the run has counted the stored ones, or though it is then refused.
        if (reply.Verdict == Verdict.Done)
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

        await system.Terminate();
        runtime?.Dispose();
    }
}
