using TopK.Studies.Ledger;

namespace TopK.Hosting.Clients;

/// <summary>Where the studies are: in a store that this process opens, or behind a coordinator.</summary>
internal interface IStudySource : IDisposable
{
    /// <param name="name">Empty for all studies.</param>
    Task<ControlReply> StatusAsync(string name, CancellationToken cancellation);

    Task<IStudyJournal> OpenJournalAsync(string name, CancellationToken cancellation);

    /// <summary>Reaches the coordinator. For a store that means starting one here, with a worker if there are threads.</summary>
    ICoordinatorClient Connect(int threads);
}
