using System.Collections.Concurrent;
using Akka.Actor;
using Google.Protobuf;
using TopK.Algorithms.Numerics;
using TopK.WorkerNode.Code;

namespace TopK.WorkerNode;

/// <summary>
/// A worker's threads and the work it holds. It outlives the actor system, so that a node which has to rejoin
/// the cluster keeps its running trials and its unacknowledged results. One actor at a time drives it.
/// </summary>
public sealed class WorkerRuntime : IWorkerOutputs, IDisposable
{
    private readonly ComputePool pool;
    private volatile IActorRef? actor;
    private IActorRef? coordinator;
    private volatile Contact? contact;
    private long workedAt = Environment.TickCount64;

    public WorkerRuntime(WorkerIdentity identity, FileCache files) : this(identity, files, CheckedRunner(files))
    {
    }

    internal WorkerRuntime(WorkerIdentity identity, FileCache files, Func<Batch, Compute, BatchResult> run)
    {
        Session = new(identity, this, files);
        pool = new(identity.Threads, run, outcome =>
        {
            if (outcome is BatchResult)
            {
                Volatile.Write(ref workedAt, Environment.TickCount64);
            }

            Outcomes.Enqueue(outcome);
            actor?.Tell(new OutcomesWaiting(), ActorRefs.NoSender);
        });
    }

    internal WorkerSession Session { get; }

    /// <summary>What the compute threads have finished. A mailbox would be lost with its actor.</summary>
    public ConcurrentQueue<object> Outcomes { get; } = [];

    /// <summary>The coordinator's last answer, for the host's readiness and its watch for silence.</summary>
    public Contact? LastContact
    {
        get => contact;
        set => contact = value;
    }

    public TimeSpan Silence => contact is { } last ? TimeSpan.FromMilliseconds(Environment.TickCount64 - last.At) : TimeSpan.MaxValue;

    /// <summary>For how long it has computed nothing. Code that does not load counts as nothing.</summary>
    public TimeSpan IdleTime => pool.IsBusy ? TimeSpan.Zero : TimeSpan.FromMilliseconds(Environment.TickCount64 - Volatile.Read(ref workedAt));

    public void Attach(IActorRef driver, IActorRef toCoordinator)
    {
        actor = driver;
        coordinator = toCoordinator;
    }

    public void Dispose() => pool.Dispose();

    void IWorkerOutputs.Send(IMessage toCoordinator) => coordinator?.Tell(toCoordinator, actor);

    void IWorkerOutputs.Start(Batch batch) => pool.Start(batch);

    void IWorkerOutputs.Cancel(ulong batchId) => pool.Cancel(batchId);

    private static Func<Batch, Compute, BatchResult> CheckedRunner(FileCache files)
    {
        var gate = new RecheckGate(files);
        return (batch, compute) =>
        {
            gate.Pass(batch, compute.Cancellation);
            return BatchRunner.Run(batch, files, compute);
        };
    }
}

/// <param name="At">On the clock of <see cref="Environment.TickCount64"/>.</param>
public sealed record Contact(long At, Orders Orders)
{
    public string Refusal => Orders.Refusal;
}

internal sealed record OutcomesWaiting;
