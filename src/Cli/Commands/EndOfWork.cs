using TopK.WorkerNode;

namespace TopK.Cli.Commands;

/// <summary>Tells a worker with <c>--until-done</c> when to leave. It goes by what the coordinator says, so an outage sends nobody home.</summary>
/// <param name="awaitsTag">Whether the work comes from a known submission.</param>
internal sealed class EndOfWork(bool awaitsTag)
{
    // Someone may be about to submit: the next study of several, or the first, whose pod may still be pulling its image.
    private const long AfterWorkMilliseconds = 20_000, BeforeWorkMilliseconds = 600_000;

    private bool hasSeenWork;
    private long? idleSince;

    public bool HasCome(Contact? contact)
    {
        if (contact is null || !contact.Orders.IsIdle)
        {
            hasSeenWork |= contact is { Orders.IsSuspended: false };
            idleSince = null;
            return false;
        }

        idleSince ??= contact.At;
        var patience = hasSeenWork && !awaitsTag ? AfterWorkMilliseconds : BeforeWorkMilliseconds;
        return (awaitsTag && contact.Orders.HasAwaitedTag) || contact.At - idleSince >= patience;
    }
}
