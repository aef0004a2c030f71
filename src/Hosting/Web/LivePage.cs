using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using TopK.Studies.Files;

namespace TopK.Hosting.Web;

/// <summary>The page's own files. They hold no data, so they need no token; the policy lets them load nothing else.</summary>
internal static class LivePage
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src blob: data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'";

    public static void Map(WebApplication app)
    {
        foreach (var (route, file, type) in new[] { ("/", "index.html", "text/html"), ("/page.js", "page.js", "text/javascript"), ("/page.css", "page.css", "text/css") })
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
