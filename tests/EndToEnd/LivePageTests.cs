using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TopK.Tests.EndToEnd;

public sealed class LivePageTests : IDisposable
{
    private const string Name = "<img src=x onerror=alert(1)> & <b>friends</b>";
    private const string Token = "a-token-for-this-test";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    /// <summary>TOPK_TEST_SCREENSHOT names a file for a picture of the page.</summary>
    [Fact]
    public async Task The_page_follows_and_steers_a_real_run()
    {
        var chromium = OnPath("chromium") ?? OnPath("chromium-browser");
        Require(chromium is not null, "Chromium");
        var origin = $"http://{Ports.Loopback()}";
        sandbox.Environment["TOPK_TOKEN"] = Token;

        // With a heap of 400 MB, the other study's graphs fit no worker, so the page has a failure to show.
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "18000000";
        (await sandbox.Run("run", sandbox.Write("too-large.yaml", "{trials: 5, grid: {n: 9000, p: 0.5, L: 1, k: 1, delta: 1}}"))).Expect(1);
        var study = $"{{name: '{Name}', trials: 1e6, grid: {{n: 60, p: 0.2, L: 10, k: 3, delta: {{from: 0.2, to: 1.2, step: 0.1}}, adversary: two-cliques}}}}";
        var run = sandbox.Start("run", sandbox.Write("s.yaml", study), "--threads", "1", "--http", origin[7..]);
        await run.Logged("already stored");

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"] });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1100, Height = 900 } });
        SetDefaultExpectTimeout((float)Deadline.TotalMilliseconds);
        page.SetDefaultTimeout((float)Deadline.TotalMilliseconds);
        var surprises = new List<string>();
        page.Dialog += (_, dialog) => surprises.Add(dialog.Message);
        page.PageError += (_, error) => surprises.Add(error);
        page.Request += (_, request) => surprises.AddRange(request.Url.Replace("blob:", "", StringComparison.Ordinal).StartsWith(origin, StringComparison.Ordinal) ? [] : [request.Url]);

        await page.GotoAsync(origin);
        await page.GetByLabel("Token").FillAsync(Token);
        await page.GetByRole(AriaRole.Button, new() { Name = "Connect" }).ClickAsync();
        var row = page.Locator("#studies tr", new() { HasText = Name });
        await Expect(page.Locator("#name")).ToHaveTextAsync(Name);
        await Expect(row).ToContainTextAsync(new System.Text.RegularExpressions.Regex(@"running\d+,\d{3} of 11,000,000.*\d (h|min)"));
        await Expect(page.Locator("#workers")).ToContainTextAsync("local");
        await Expect(page.Locator("#curve")).ToBeVisibleAsync();
        await Expect(page.Locator("#curve")).Not.ToHaveAttributeAsync("src", await page.Locator("#curve").GetAttributeAsync("src"));
        await Expect(page.Locator("#curve")).Not.ToHaveJSPropertyAsync("naturalWidth", 0);
        await page.ScreenshotAsync(new() { Path = Environment.GetEnvironmentVariable("TOPK_TEST_SCREENSHOT") ?? sandbox.PathOf("page.png"), FullPage = true });

        await row.GetByRole(AriaRole.Button, new() { Name = "Pause" }).ClickAsync();
        await Expect(row).ToContainTextAsync("paused");
        foreach (var (file, start) in new[] { ("summary.csv", "n,p,L,"), ("report.html", "<!DOCTYPE"), ("trials.parquet", "PAR1") })
        {
            var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(AriaRole.Button, new() { Name = file }).ClickAsync());
            Assert.StartsWith(start, File.ReadAllText(await download.PathAsync()), StringComparison.Ordinal);
        }

        await row.GetByRole(AriaRole.Button, new() { Name = "Resume" }).ClickAsync();
        await Expect(row).ToContainTextAsync("running");
        await page.GetByRole(AriaRole.Button, new() { Name = "too-large" }).ClickAsync();
        await Expect(page.Locator("#problems")).ToContainTextAsync("5 trials: set aside: a trial at n=9000, p=0.5 needs about");
        await Expect(page.Locator("b, img:not(#curve)")).ToHaveCountAsync(0);

        run.Kill();
        await Expect(page.Locator("#trouble")).ToHaveTextAsync("The coordinator cannot be reached.");
        Assert.Empty(surprises);
    }
}
