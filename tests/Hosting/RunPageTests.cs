namespace TopK.Tests.Hosting;

public sealed class RunPageTests : IDisposable
{
    private const string Grid = "estimators: mle, grid: {n: 20, p: 1, L: 1, k: 1, delta: 1}";

    private readonly Sandbox sandbox = new();
    private readonly string http = Ports.Loopback();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_plot_that_would_not_fit_the_heap_is_refused_and_a_smaller_one_is_drawn()
    {
        var lambdas = string.Join(',', Enumerable.Range(1, 24));
        var study = $"{{name: s, trials: 1, estimators: [{{kind: regularized-mle, lambda: [{lambdas}]}}], grid: {{n: 5, p: 1, k: 1, delta: 1, L: {{from: 1, to: 2000, step: 1}}}}}}";
        InlineStudy.Of(study, Synthetic.Response(_ => 0.5)).SaveTo(sandbox.PathOf("topk.db"));
        await sandbox.Launch([.. Sandbox.Topk, "view", "--http", http], [new("DOTNET_GCHeapHardLimit", "0x4000000")]).Logged("Open http");
        using var client = new HttpClient();

        var whole = await client.GetAsync(new Uri($"http://{http}/api/plot?name=s&x=L&by=estimator"), Cancellation);
        var part = await client.GetAsync(new Uri($"http://{http}/api/plot?name=s&x=L&by=estimator&where=L=1,2,3"), Cancellation);

        Assert.Equal((400, 200), ((int)whole.StatusCode, (int)part.StatusCode));
        Assert.Contains("cannot spare", await whole.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plot_has_what_was_asked_for_or_is_refused()
    {
        InlineStudy.Of($"{{name: s, trials: 3, {Grid}}}").SaveTo(sandbox.PathOf("topk.db"));
        await sandbox.Start("view", "--http", http).Logged("Open http");
        using var client = new HttpClient();
        async Task<(int Status, string Body)> Plot(string query)
        {
            var response = await client.GetAsync(new Uri($"http://{http}/api/plot?name=s&{query}"), Cancellation);
            return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation));
        }

        foreach (var query in new[] { "where=estimator=borda", "where=estimator=borda&format=csv", "where=n=21&format=svg", "width=wide&format=svg" })
        {
            Assert.Equal(400, (await Plot(query)).Status);
        }

        Assert.Equal(200, (await Plot("where=n=21&conflicts=drop")).Status);
        await sandbox.Succeed("plot", "s", "--width", "150", "--out", "wide.svg");
        Assert.Equal(sandbox.Read("wide.svg"), (await Plot("width=150&format=svg")).Body);
    }

    [Fact]
    public async Task Without_a_token_it_changes_nothing_but_the_pause_of_its_own_study()
    {
        RequireTime();
        await sandbox.Succeed("run", sandbox.Write("other.yaml", $"{{trials: 7, {Grid}}}"));
        await sandbox.Start("run", sandbox.Write("own.yaml", $"{{trials: 1e8, {Grid}}}"), "--threads", "1", "--http", http).Logged("already stored");

        string[][] commands = [["delete", "other"], ["pause", "other"], ["delete", "own"], ["run", "other.yaml", "--detach"]];
        foreach (var command in commands)
        {
            Assert.Contains("takes no command", (await sandbox.Run([.. command, "--server", http])).Expect(2).Error, StringComparison.Ordinal);
        }

        await sandbox.Succeed("pause", "own", "--server", http);
        Assert.Matches("other +finished +7 .*\nown +paused", (await sandbox.Succeed("status", "--server", http)).Out);
    }
}
