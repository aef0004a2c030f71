using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TopK.Hosting.Web;

/// <summary>The page's own files. They hold no data, so they need no token; the policy lets them load nothing else.</summary>
internal static class LivePage
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src blob: data:; frame-ancestors 'none'; "
        + "form-action 'none'; base-uri 'none'";

    private static readonly (string Route, string File, string Type)[] Files =
    [
        ("/", "index.html", "text/html"), ("/page.css", "page.css", "text/css"),
        .. "page common choices controls explorer findings ending".Split(' ').Select(name => ($"/{name}.js", $"{name}.js", "text/javascript")),
    ];

    public static void Map(WebApplication app)
    {
        foreach (var (route, file, type) in Files)
        {
            app.MapGet(route, context =>
            {
                context.Response.Headers.ContentSecurityPolicy = Policy;
                context.Response.Headers.CacheControl = "no-cache";
                return Results.Stream(typeof(LivePage).Assembly.GetManifestResourceStream(file)!, $"{type}; charset=utf-8").ExecuteAsync(context);
            });
        }
    }
}
