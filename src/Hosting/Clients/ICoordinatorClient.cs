namespace TopK.Hosting.Clients;

public interface ICoordinatorClient : IAsyncDisposable
{
    /// <summary>Asks once. A coordinator that cannot be reached gives <see cref="Verdict.Unavailable"/>. Every request may be repeated.</summary>
    Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation);
}
