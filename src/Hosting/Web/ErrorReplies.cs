using Microsoft.AspNetCore.Http;
using Serilog;

namespace TopK.Hosting.Web;

/// <summary>Gives every failure the one form that the API promises, whether or not a handler foresaw it.</summary>
internal static class ErrorReplies
{
    public static async Task AroundAsync(HttpContext context, RequestDelegate handle)
    {
        try
        {
            await handle(context);
            if (!context.Response.HasStarted && context.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed)
            {
                var request = $"{context.Request.Method} {Words.Quoted(context.Request.Path.Value)}";
                await Replies.FailAsync(context, context.Response.StatusCode, $"There is no {request}.");
            }
        }
        catch (Exception error)
        {
            await AnswerAsync(context, error);
        }
    }

    private static Task AnswerAsync(HttpContext context, Exception error)
    {
        var isForeseen = error is TopKException or BadHttpRequestException || context.RequestAborted.IsCancellationRequested;
        if (!isForeseen)
        {
            Log.Error(error, "A request for {Path:l} failed", context.Request.Path.Value);
        }

        if (context.Response.HasStarted || context.RequestAborted.IsCancellationRequested)
        {
            // A broken connection is the only way left to say that the body is not whole.
            context.Abort();
            return Task.CompletedTask;
        }

        context.Response.Headers.ContentDisposition = default;
        return error switch
        {
            TopKException known => Replies.SendAsync(context, Replies.Describe(known)),
            BadHttpRequestException bad => Replies.FailAsync(context, bad.StatusCode, bad.Message),
            _ => Replies.FailAsync(context, StatusCodes.Status500InternalServerError, $"This is a fault in topk, and its log has more: {error.Message}"),
        };
    }
}
