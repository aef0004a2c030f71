using TopK.Coordinator.Storage;
using TopK.Studies.Ledger;

namespace TopK.Hosting.Clients;

/// <param name="IsDelivered">Whether it came by <c>topk run --once</c>, as a chart's does.</param>
public sealed record StoredDefinition(string Name, int Revision, string Fingerprint, bool IsDelivered = false);

/// <summary>Where the studies are: in a store that this process opens, or behind a coordinator.</summary>
public interface IStudySource : IDisposable
{
    /// <summary>For people. It never holds a password.</summary>
    string Name { get; }

    /// <summary>The store, if this process opens it and so does the computing.</summary>
    Store? LocalStore { get; }

    /// <summary>What becomes of a study when the command that follows it is interrupted.</summary>
    string InterruptionNote { get; }

    /// <summary>The longest pause between two looks at a running study.</summary>
    double PollSeconds { get; }

    /// <summary>The request that ends the work on a study, along with this command, and gives its last status.</summary>
    ControlRequest Stopping(string name);

    /// <summary>The status of a study that a run would not change, where that can be told without a coordinator.</summary>
    StudyStatus? IfFinished(StudyDefinition study);

    /// <param name="name">Empty for all studies.</param>
    Task<ControlReply> StatusAsync(string name, CancellationToken cancellation);

    Task<List<string>> NamesAsync(CancellationToken cancellation);

    /// <summary>Those of the other studies, as far as they are quickly found. Empty if there is a study of this name.</summary>
    Task<List<StoredDefinition>> DefinitionsUnlessStoredAsync(string name, CancellationToken cancellation);

    /// <summary>It does not wait long for a coordinator that is away.</summary>
    Task<StudyLedger> ReadLedgerAsync(string name, CancellationToken cancellation);

    /// <summary>The numerics revision of a study, or null if none of that name can be read.</summary>
    Task<int?> RevisionOfAsync(string name, CancellationToken cancellation);

    Task<IStudyJournal> OpenJournalAsync(string name, CancellationToken cancellation);

    /// <summary>Reaches a coordinator for a study that exists. For a store that means starting one here.</summary>
    ICoordinatorClient ConnectToControl(string study);

    /// <summary>Reaches a coordinator that will compute a study. For a store that means starting one here, with a worker.</summary>
    ICoordinatorClient ConnectToRun(string study, LocalWork work);
}
