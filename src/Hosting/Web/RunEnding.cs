using Microsoft.AspNetCore.Http;
using TopK.Hosting.Clients;

namespace TopK.Hosting.Web;

/// <summary>
/// Tells open pages that a run has ended, before its server goes. Each keeps a request open for that, since a hidden tab does not poll,
/// and hangs up once it has the last figure.
/// </summary>
public sealed class RunEnding : IAsyncDisposable
{
    // A browser has six connections to a host for all its tabs, and they need some for their other requests.
    private const int MostPages = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Task> pages = [];

    public async ValueTask DisposeAsync()
    {
        Task allHaveLeft;
        lock (pages)
        {
            ended.TrySetResult();
            allHaveLeft = Task.WhenAll(pages);
        }

        await allHaveLeft.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The answer is one line, with the last status.</summary>
    internal async Task TellAsync(HttpContext context, ICoordinatorClient coordinator)
    {
        var hungUp = Task.Delay(Timeout.Infinite, context.RequestAborted);
        if (!TryAdmit(hungUp))
        {
            await Replies.FailAsync(context, StatusCodes.Status429TooManyRequests, "Too many pages wait for the end of this run.");
            return;
        }

        context.Response.ContentType = "application/json; charset=utf-8";
        await context.Response.Body.FlushAsync(context.RequestAborted);
        if (await Task.WhenAny(ended.Task, hungUp) == hungUp)
        {
            return;
        }

        var status = await coordinator.AskAsync(new() { Status = "" }, context.RequestAborted);
        await context.Response.WriteAsync(StatusJson.Describe(status).ToJsonString() + "\n", context.RequestAborted);
        await hungUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private bool TryAdmit(Task hungUp)
    {
        lock (pages)
        {
            pages.RemoveAll(page => page.IsCompleted);
            if (pages.Count == MostPages)
            {
                return false;
            }

            pages.Add(hungUp);
            return true;
        }
    }
}
