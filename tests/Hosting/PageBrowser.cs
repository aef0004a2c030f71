using Microsoft.Playwright;

namespace TopK.Tests.Hosting;

/// <summary>Chromium, kept to loopback.</summary>
internal sealed class PageBrowser : IAsyncDisposable
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>Dialogs, errors of scripts, and requests to another origin.</summary>
    public List<string> Surprises { get; } = [];

    private static string? Chromium => OnPath("chromium") ?? OnPath("chromium-browser");

    public static void RequireIt()
    {
        RequireTime();
        Require(Chromium is not null, "Chromium");
    }

    public async Task<IPage> Open(string origin, int width)
    {
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium, Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"] });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 } });
        Assertions.SetDefaultExpectTimeout((float)Deadline.TotalMilliseconds);
        page.SetDefaultTimeout((float)Deadline.TotalMilliseconds);
        page.Dialog += (_, dialog) => Surprises.Add(dialog.Message);
        page.PageError += (_, error) => Surprises.Add(error);
        page.Request += (_, request) => Surprises.AddRange(request.Url.Replace("blob:", "", StringComparison.Ordinal).StartsWith(origin, StringComparison.Ordinal) ? [] : [request.Url]);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}
