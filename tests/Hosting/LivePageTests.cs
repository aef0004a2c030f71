using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace TopK.Tests.Hosting;

public sealed class LivePageTests : IAsyncDisposable
{
    private const string Name = "<img src=x onerror=alert(1)> & <b>friends</b>";
    private const string Token = "a-token-for-this-test";

    private readonly Sandbox sandbox = new();
    private readonly PageBrowser browser = new();

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        sandbox.Dispose();
    }

    [Fact]
    public async Task The_page_follows_and_steers_a_real_run()
    {
        PageBrowser.RequireIt();
        var origin = $"http://{Ports.Loopback()}";
        sandbox.Environment["TOPK_TOKEN"] = Token;

        // With a heap of 400 MB, the other study's graphs fit no worker, so the page has a failure to show.
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "18000000";
        (await sandbox.Run("run", sandbox.Write("too-large.yaml", "{trials: 5, grid: {n: 9000, p: 0.5, L: 1, k: 1, delta: 1}}"))).Expect(1);
        var study = $"{{name: '{Name}', trials: 1e6, grid: {{n: 60, p: 0.2, L: 10, k: 3, delta: {{from: 0.2, to: 1.2, step: 0.1}}, adversary: two-cliques}}}}";
        var run = sandbox.Start("run", sandbox.Write("s.yaml", study), "--threads", "1", "--http", origin[7..]);
        await run.Logged("already stored");

        var page = await browser.Open(origin, width: 1100);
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
        Assert.Empty(browser.Surprises);
    }

    [Fact]
    public async Task A_store_is_explored_by_keyboard_on_a_phone_and_the_address_holds_the_slice()
    {
        PageBrowser.RequireIt();
        var origin = $"http://{Ports.Loopback()}";
        await sandbox.Succeed("run", sandbox.Write("s.yaml", "{trials: 9, grid: {n: [9, 12], p: 1, L: [2, 20, 50], k: 1, delta: [0.2, 0.4, 0.6, 0.8], adversary: [none, band]}}"));
        var stored = File.ReadAllBytes(sandbox.PathOf("topk.db"));
        await sandbox.Start("view", "--http", origin[7..]).Logged("Open http");
        var page = await browser.Open(origin, width: 360);
        var command = page.Locator("#command");
        async Task Press(string control, string key)
        {
            for (var tabs = 0; await page.EvaluateAsync<string>("document.activeElement.id") != $"choose-{control}"; tabs++)
            {
                Assert.InRange(tabs, 0, 60);
                await page.Keyboard.PressAsync("Tab");
            }

            await page.Keyboard.PressAsync(key);
        }

        await page.GotoAsync(origin);
        await Expect(command).ToHaveTextAsync("topk plot s --where n=9,adversary=band --x delta --y exact --by estimator --panels L --out figure.pdf");
        await Press("Measure", "ArrowDown");
        await Expect(command).ToContainTextAsync("--y accuracy");
        await Expect(page.GetByLabel("Measure")).ToBeFocusedAsync();
        await Press("n", "ArrowDown");
        await Expect(command).ToContainTextAsync("n=12");

        await page.ReloadAsync();
        await Expect(command).ToHaveTextAsync("topk plot s --where n=12,adversary=band --x delta --y accuracy --by estimator --panels L --out figure.pdf");
        await Expect(page.Locator("#curve")).Not.ToHaveJSPropertyAsync("naturalWidth", 0);
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 360);
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(AriaRole.Button, new() { Name = "figure.pdf" }).PressAsync("Enter"));
        await sandbox.Succeed((await command.TextContentAsync()).Split(' ')[1..]);
        Assert.Equal(File.ReadAllBytes(sandbox.PathOf("figure.pdf")), File.ReadAllBytes(await download.PathAsync()));
        await page.GoBackAsync();
        await Expect(command).ToContainTextAsync("n=9");

        Assert.Contains("only views", (await sandbox.Run("delete", "s", "--server", origin)).Expect(2).Error, StringComparison.Ordinal);
        Assert.Equal(stored, File.ReadAllBytes(sandbox.PathOf("topk.db")));
        Assert.Empty(browser.Surprises);
    }
}
