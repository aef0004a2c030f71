namespace TopK.Hosting.Clients;

/// <summary>Stands in for a coordinator where there is none: it tells what a store or a run holds, and changes nothing.</summary>
public sealed class StoreViewer(Func<IStudySource> open) : ICoordinatorClient
{
    private readonly RecentAnswers<ControlReply> recent = new();

    public async Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation)
    {
        if (!request.HasStatus)
        {
            return new() { Verdict = Verdict.Refused, Message = "This page only views its store. `topk run`, `pause` and `delete` change it." };
        }

        var reply = await recent.GetAsync(request.Status, () => Task.Run(StatusAsync, cancellation));
        return new(reply) { IsReadOnly = true };

        async Task<ControlReply> StatusAsync()
        {
            using var source = open();
            return await source.StatusAsync(request.Status, cancellation);
        }
    }

    ValueTask IAsyncDisposable.DisposeAsync() => ValueTask.CompletedTask;
}
