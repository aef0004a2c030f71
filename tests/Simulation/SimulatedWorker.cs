using Google.Protobuf;
using TopK.WorkerNode;

namespace TopK.Tests.Simulation;

internal enum CodeSupport
{
    Runs,
    FailsToLoad,
    NotAllowed,
}

/// <summary>The real <see cref="WorkerSession"/>, on simulated threads.</summary>
internal sealed class SimulatedWorker : IWorkerOutputs
{
    private readonly History history;
    private readonly WorkerSession session;
    private readonly Func<string, bool> hasFile;
    private readonly List<Batch> queued = [];
    private readonly List<Batch> running = [];
    private double frozenUntil;

    public SimulatedWorker(History history, WorkerIdentity identity, CodeSupport code)
    {
        (this.history, Identity, Code) = (history, identity, code);
        var files = new FileCache(allowsCode: code != CodeSupport.NotAllowed);
        (session, hasFile) = (new(Identity, this, files), files.Has);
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

    public CodeSupport Code { get; }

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
                history.Check(batch.Files.Count == 0 || Code != CodeSupport.NotAllowed, "a worker was given code that it does not allow");
                history.Witness.Took(Identity.Id, batch);
                session.Accept(batch, history.World.Now);
                break;
            case Piece piece:
                history.World.Note("piece of a file fetched");
                session.Receive(piece, history.World.Now);
                break;
            case KeptFits kept:
                session.Receive(kept, history.World.Now);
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
        history.Check(batch.Files.All(hasFile), "a batch was started without its files");
        history.Check(batch.HasKeptEstimates == (batch.Kept is not null), "a batch was started without its kept estimates");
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
            if (batch.Files.Count > 0 && Code == CodeSupport.FailsToLoad)
            {
                history.World.Note("code unusable");
                EndAfter(0.1, batch, () => session.Refuse(batch.Id, batch.Files[0], "a module is missing", history.World.Now));
            }
            else if (history.RunsOutOfMemory(batch, Identity) || history.World.Strikes("batch abandoned", batch.Isolated ? 0.3 : 0.03))
            {
                EndAfter(0.1, batch, () => Abandon(batch));
            }
            else
            {
                Run(batch);
            }
        }
    }

    private void Abandon(Batch batch)
    {
        history.Witness.Abandoned(Identity.Id, batch);
        session.Abandon(batch.Id, "it ran out of memory");
    }

    private void Run(Batch batch)
    {
        if (IsAlive && history.IsPoisoned(batch))
        {
            history.Witness.KilledBy(Identity.Id, batch);
            IsAlive = false;
        }

        var result = history.Compute(batch, Mishap(batch));
        if (!Scenario.NeverEnds(batch))
        {
            EndAfter(result.FitSeconds, batch, () => session.Finish(result, history.World.Now));
        }
    }

    private Func<SeriesKey, int, TrialStatus?>? Mishap(Batch batch)
    {
        var isTimeout = history.World.Strikes("trial set aside by a worker", 0.02);
        if (!isTimeout && !history.World.Strikes("trial fails in passing", 0.02))
        {
            return null;
        }

        var struck = (Series: history.World.Random.GetItems([.. batch.Series()], 1)[0], Replicate: batch.From + history.World.Random.Next(batch.Count));
        if (isTimeout)
        {
            history.Witness.SetAsideByWorker(batch.Study, struck.Series, struck.Replicate);
        }

        return (series, replicate) => (series, replicate) != struck ? null : isTimeout ? TrialStatus.SetAside : TrialStatus.Failed;
    }

    private void EndAfter(double seconds, Batch batch, Action tell) => history.World.After(seconds, () => WhenAwake(() =>
    {
        if (!IsStalled && running.Remove(batch))
        {
            tell();
            FillThreads();
        }
    }));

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
