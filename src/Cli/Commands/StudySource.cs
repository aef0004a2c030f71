using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;
using TopK.Messages.Ledger;

namespace TopK.Cli.Commands;

/// <summary>Where the studies are: in a store that this process opens, or behind a coordinator.</summary>
internal interface IStudySource : IDisposable
{
    /// <param name="name">Empty for all studies.</param>
    Task<ControlReply> StatusAsync(string name, CancellationToken cancellation);

    Task<IStudyJournal> OpenJournalAsync(string name, CancellationToken cancellation);
}

internal sealed class StoreSource(Store store) : IStudySource
{
    public Store Store => store;

    public Task<ControlReply> StatusAsync(string name, CancellationToken cancellation) => Task.FromResult(new ControlReply
    {
        Studies =
        {
            (name.Length > 0 ? [name] : store.StudyNames()).Select(study =>
            {
                using var journal = store.OpenJournal(study);
                return StatusReport.Stored(journal.ReadLedger());
            }),
        },
    });

    public Task<IStudyJournal> OpenJournalAsync(string name, CancellationToken cancellation) => Task.FromResult<IStudyJournal>(store.OpenJournal(name));

    public void Dispose() => store.Dispose();
}
