using Microsoft.Playwright;
using TopK.Reports.Slices;
using static Microsoft.Playwright.Assertions;

namespace TopK.Tests.Hosting;

public sealed class PageChoicesTests : IAsyncDisposable
{
    private const string Lambdas = "{name: s, trials: 8, estimators: [{kind: regularized-mle, lambda: [0.01, 0.1, 1, 10]}], grid: {n: [10, 14], p: 0.6, L: [5, 20, 80], delta: 0.5, k: 2}}";
    private const string Mixed = "{name: s, trials: 8, estimators: [borda, {kind: regularized-mle, lambda: [0.1, 1]}], grid: {n: [9, 12], p: 1, L: [1, 9, 90], delta: [0.3, 0.9], k: 1, adversary: [none, band]}}";
    private const string Search = "{name: s, search: {over: L, from: 1, to: 500, target: 0.8, precision: 0.3}, estimators: [mle, borda], grid: {n: [8, 10], p: 1, delta: [0.3, 0.5, 0.8], k: 1}}";

    private const string ReadControls = "[...document.querySelectorAll('#controls div')].map(field => [field.dataset.title, field.lastChild.value, ...[...field.lastChild.options].map(option => option.value)])";

    // The page's policy lets no script read a picture back, so this keeps each as it is made.
    private const string KeepPictures = "window.pictures = {}; const make = URL.createObjectURL; URL.createObjectURL = blob => { const url = make(blob); pictures[url] = blob; return url; };";

    private readonly Sandbox sandbox = new();
    private readonly PageBrowser browser = new();
    private readonly string origin = $"http://{Ports.Loopback()}";
    private InlineStudy study = null!;
    private IPage page = null!;

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        sandbox.Dispose();
    }

    [Theory]
    [InlineData(Lambdas, 1)]
    [InlineData(Mixed, 2)]
    [InlineData(Search, 3)]
    public async Task After_any_picks_the_figure_is_the_commands_and_no_control_changes_in_silence(string yaml, int seed)
    {
        await View(yaml);
        var random = new Random(seed);
        for (var step = 0; step < 40; step++)
        {
            var before = await page.EvaluateAsync<string[][]>(ReadControls);
            var picked = before[random.Next(before.Length)];
            picked[1] = picked[random.Next(2, picked.Length)];
            await Pick((picked[0], picked[1]));
            if (await page.Locator("#unclear").IsVisibleAsync())
            {
                await Expect(page.Locator("#curve")).ToBeHiddenAsync();
                continue;
            }

            var after = await page.EvaluateAsync<string[][]>(ReadControls);
            var told = await page.Locator("#changes").TextContentAsync();
            static string ValueIn(string[][] controls, string title) => Array.Find(controls, control => control[0] == title)?[1] ?? "";
            var changed = before.Concat(after).Select(control => control[0]).Where(title => ValueIn(before, title) != ValueIn(after, title));
            Assert.All(changed, title => Assert.Contains($"{title} is no", told, StringComparison.Ordinal));

            var request = await ShownRequest();
            var conditions = after.Select(control => control[1]).Where(value => value.Contains('=', StringComparison.Ordinal));
            Assert.All(request["where"]?.Split(',') ?? [], condition => Assert.Contains(condition, conditions));
            await AssertFigureIsOf(request);
        }

        Assert.Empty(browser.Surprises);
    }

    [Fact]
    public async Task A_value_that_the_server_held_is_released_with_its_reason()
    {
        await View(Lambdas);

        await Pick(("Curves", "L"));
        await Pick(("Along", "lambda"));

        await Expect(page.Locator("#command")).ToHaveTextAsync("topk plot s --x lambda --y exact --by L --panels n --out figure.pdf");
    }

    [Fact]
    public async Task Two_picks_before_any_answer_both_count()
    {
        await View(Lambdas);

        await Pick(("Measure", "accuracy"), ("n", "n=14"));

        var request = await ShownRequest();
        Assert.Equal(("accuracy", "n=14"), (request["y"], request["where"]));
    }

    [Fact]
    public async Task A_link_to_what_is_not_there_says_so_and_a_refusal_is_on_screen()
    {
        await View(Lambdas, width: 360);

        await page.GotoAsync($"{origin}/?name=other");
        await Expect(page.Locator("#absent")).ToContainTextAsync("no study named “other”");
        await Expect(page.Locator("#detail")).ToBeHiddenAsync();

        await page.GotoAsync($"{origin}/?name=s&where=n=11,colour=red,L=20&y=height");
        foreach (var told in new[] { "No cell has n=11", "colour", "height" })
        {
            await Expect(page.Locator("#changes")).ToContainTextAsync(told);
        }

        await Expect(page.Locator("#command")).ToContainTextAsync("--where L=20");

        await page.GotoAsync($"{origin}/?name=s&y=threshold&where=n=10,lambda=1&versus=theory");
        await page.GetByRole(AriaRole.Button, new() { Name = "figure.pdf" }).ClickAsync();
        await Expect(page.Locator("#refusal")).ToBeInViewportAsync();
    }

    [Fact]
    public async Task A_search_shows_the_slopes_of_its_table()
    {
        await View(Search, width: 360);

        await Expect(page.Locator("#slopes-table tr")).ToHaveCountAsync(study.Table("slopes.csv").TrimEnd().Split('\n').Length);
        await Expect(page.Locator("#slopes-table")).ToContainTextAsync("borda");
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 360);
    }

    [Fact]
    public async Task An_unfinished_search_claims_no_share_and_warnings_are_shown()
    {
        PageBrowser.RequireIt();
        await View(new InlineStudy().Run(Search.Replace("p: 1", "p: 0.5", StringComparison.Ordinal), mostBatches: 40), width: 1100);

        await Expect(page.Locator("#studies")).ToContainTextAsync("of at least");
        await Expect(page.Locator("progress[value]")).ToHaveCountAsync(0);
        await Expect(page.Locator("#warnings")).ToContainTextAsync("MLE");
    }

    [Fact]
    public async Task The_page_of_a_run_says_that_it_has_finished()
    {
        PageBrowser.RequireIt();
        page = await browser.Open(origin, width: 1100);

        // With no thread of its own, the run cannot end before the page is open.
        var run = sandbox.Start("run", sandbox.Write("s.yaml", Lambdas), "--threads", "0", "--share", "shared", "--http", origin[7..]);
        await run.Logged("Add workers");
        await page.RunAndWaitForResponseAsync(() => page.GotoAsync(origin), response => response.Url.Contains("/api/end", StringComparison.Ordinal));
        sandbox.Start("worker", "--join", "shared", "--threads", "1");
        (await run.Finish()).Expect(0);

        await page.WaitForRequestAsync(request => request.Url.Contains("/api/status", StringComparison.Ordinal));
        await Expect(page.Locator("#ended")).ToBeVisibleAsync();
        await Expect(page.Locator("#studies")).ToContainTextAsync("finished48 of 48");
        await Expect(page.Locator("#trouble")).ToBeHiddenAsync();
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "summary.csv" })).ToBeDisabledAsync();
        Assert.Empty(browser.Surprises);
    }

    private Task View(string yaml, int width = 1100)
    {
        PageBrowser.RequireIt();
        return View(InlineStudy.Of(yaml), width);
    }

    private async Task View(InlineStudy viewed, int width)
    {
        study = viewed;
        study.SaveTo(sandbox.PathOf("topk.db"));
        await sandbox.Start("view", "--http", origin[7..]).Logged("Open http");
        page = await browser.Open(origin, width);
        await page.AddInitScriptAsync(KeepPictures);
        await page.GotoAsync(origin);
        await Expect(page.Locator("#command")).ToContainTextAsync("topk plot");
    }

    /// <summary>Makes them all before the page can hear from the server, and waits for its answer.</summary>
    private async Task Pick(params (string Title, string Value)[] picks)
    {
        const string Script = """
            picks => picks.forEach(([title, value]) =>
              Object.assign(document.querySelector(`[data-title="${title}"] select`), { value }).dispatchEvent(new Event('change')))
            """;
        await page.EvaluateAsync(Script, picks.Select(pick => new[] { pick.Title, pick.Value }).ToArray());
        await Expect(page.Locator("#slice")).ToHaveAttributeAsync("aria-busy", "false");
    }

    private async Task<SliceRequest> ShownRequest()
    {
        var words = (await page.Locator("#command").TextContentAsync())!.Split(' ')[3..];
        return SliceRequest.From(words.Chunk(2).ToDictionary(pair => pair[0][2..], pair => pair[1].Trim('\'')).GetValueOrDefault);
    }

    /// <summary>With no leeway, as <c>topk plot</c> draws it.</summary>
    private async Task AssertFigureIsOf(SliceRequest request)
    {
        var plot = new SlicePlot(study.Stored, request, Leeway.None, threads: 1);
        var width = await page.EvaluateAsync<int>("document.getElementById('detail').clientWidth");
        var shown = await page.Locator("#curve").EvaluateAsync<string>("picture => picture.hidden ? '' : pictures[picture.src].text()");
        Assert.Equal(plot.IsEmpty ? "" : System.Text.Encoding.UTF8.GetString(plot.Show(width)), shown);
    }
}
