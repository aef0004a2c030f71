using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using TopK.Hosting.Clients;
using TopK.Hosting.Sharing;

namespace TopK.Hosting.Web;

/// <summary>Passes a page's reads on to a run on another machine, whose store this one may not see.</summary>
internal static class RunRelay
{
    /// <summary>False if no run answers.</summary>
    public static async Task<bool> TryAsync(ShareFolder folder, HttpContext context)
    {
        if (folder.Read()?.Head is not { } head || !await head.IsAnsweringAsync())
        {
            return false;
        }

        using var client = new HttpClient(ServerSource.HandlerFor(head)) { Timeout = Timeout.InfiniteTimeSpan };
        try
        {
            var url = new Uri(ServerSource.UrlOf(head), context.Request.GetEncodedPathAndQuery());
            using var answer = await client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead, context.RequestAborted);
            context.Response.StatusCode = (int)answer.StatusCode;
            context.Response.ContentType = answer.Content.Headers.ContentType?.ToString();
            context.Response.Headers.ContentDisposition = answer.Content.Headers.ContentDisposition?.ToString();
            await answer.Content.CopyToAsync(context.Response.Body, context.RequestAborted);
            return true;
        }
        catch (HttpRequestException) when (!context.Response.HasStarted)
        {
            return false;
        }
    }
}
