using TopK.Studies.Ledger;
using TopK.WorkerNode;

namespace TopK.Hosting.Clients;

/// <summary>Where the studies are: in a store that this process opens, or behind a coordinator.</summary>
public interface IStudySource : IDisposable
{
    /// <param name="name">Empty for all studies.</param>
    Task<ControlReply> StatusAsync(string name, CancellationToken cancellation);

    /// <summary>The numerics revision of a study, or null if none of that name can be read.</summary>
    Task<int?> RevisionOfAsync(string name, CancellationToken cancellation);

    Task<IStudyJournal> OpenJournalAsync(string name, CancellationToken cancellation);

    /// <summary>Reaches a coordinator for a study that exists. For a store that means starting one here.</summary>
    ICoordinatorClient ConnectToControl(string study);

    /// <summary>Reaches a coordinator that will compute a study. For a store that means starting one here, with a worker.</summary>
    /// <param name="showsOthers">Whether requests may name other studies too.</param>
    ICoordinatorClient ConnectToRun(string study, int threads, bool showsOthers, FileCache files);
}
