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
