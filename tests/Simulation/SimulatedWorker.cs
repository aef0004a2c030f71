using Google.Protobuf;
using TopK.WorkerNode;

namespace TopK.Tests.Simulation;

/// <summary>The real <see cref="WorkerSession"/>, on simulated threads.</summary>
internal sealed class SimulatedWorker : IWorkerOutputs
{
    private readonly History history;
    private readonly WorkerSession session;
    private readonly List<Batch> queued = [];
    private readonly List<Batch> running = [];
    private double frozenUntil;

    public SimulatedWorker(History history, WorkerIdentity identity)
    {
        (this.history, Identity) = (history, identity);
        session = new(Identity, this, new());
        history.World.Every(1, () =>
        {
            if (IsAlive && history.World.Now >= frozenUntil)
            {
                session.Report();
            }

            IsAlive &= !session.HasLeft;
            return IsAlive;
        });
    }

    public WorkerIdentity Identity { get; }

    public bool IsAlive { get; set; } = true;

    /// <summary>It goes on reporting, and never finishes anything again.</summary>
    public bool IsStalled { get; set; }

    public bool IsLeaving { get; private set; }

    public bool IsBusy => IsAlive && running.Count > 0;

    public void Freeze(double seconds) => frozenUntil = history.World.Now + seconds;

    public void Leave()
    {
        IsLeaving = true;
        session.Leave();
    }

    public void Receive(IMessage message) => WhenAwake(() =>
    {
        switch (message)
        {
            case Batch batch:
                history.Check(batch.MemoryBytes <= Identity.MemoryBytes, "a worker was given more than its memory");
                session.Accept(batch, history.World.Now);
                break;
            case Orders orders:
                session.Obey(orders, history.World.Now);
                break;
            case Acknowledgement acknowledgement:
                session.Acknowledge(acknowledgement.BatchId);
                break;
        }
    });

    void IWorkerOutputs.Send(IMessage toCoordinator) => history.World.Send(toCoordinator, message => history.Coordinator.Receive(message));

    void IWorkerOutputs.Start(Batch batch)
    {
        queued.Add(batch);
        FillThreads();
    }

    void IWorkerOutputs.Cancel(ulong batchId)
    {
        if (history.Bug == PlantedBug.NeverCancelInherited && batchId >> 32 != history.Coordinator.Epoch)
        {
            return;
        }

        queued.RemoveAll(batch => batch.Id == batchId);
        running.RemoveAll(batch => batch.Id == batchId);
        FillThreads();
    }

    private void FillThreads()
    {
        while (running.Count < Identity.Threads && queued is [var batch, ..])
        {
            queued.RemoveAt(0);
            running.Add(batch);
            var result = history.Compute(batch);
            IsAlive &= !history.IsPoisoned(batch);
            history.World.After(result.FitSeconds, () => WhenAwake(() =>
            {
                if (!IsStalled && !Scenario.NeverEnds(batch) && running.Remove(batch))
                {
                    session.Finish(result, history.World.Now);
                    FillThreads();
                }
            }));
        }
    }

    private void WhenAwake(Action action)
    {
        if (IsAlive && history.World.Now < frozenUntil)
        {
            history.World.After(frozenUntil - history.World.Now + 1e-6, () => WhenAwake(action));
        }
        else if (IsAlive)
        {
            action();
        }
    }
}
