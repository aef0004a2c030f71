using TopK.Coordinator.Storage;

namespace TopK.Hosting.Clients;

/// <summary>Stands in for a coordinator where there is none: it tells what a store holds, and changes nothing.</summary>
public sealed class StoreViewer(Store store) : ICoordinatorClient
{
    private readonly RecentAnswers<ControlReply> recent = new();

    public async Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation)
    {
        if (!request.HasStatus)
        {
            return new() { Verdict = Verdict.Refused, Message = "This page only views its store. `topk run`, `pause` and `delete` change it." };
        }

        var reply = await recent.GetAsync(request.Status, () => Task.Run(() => new StoreSource(store).StatusAsync(request.Status, cancellation), cancellation));
        return new(reply) { IsReadOnly = true };
    }

    ValueTask IAsyncDisposable.DisposeAsync() => ValueTask.CompletedTask;
}
