namespace TopK.Tests.Hosting;

public sealed class NoticeTests : ClusterTest
{
    private const string Tiny = "estimators: mle, grid: {n: 8, p: 0.8, k: 2, L: 20, delta: 0.5}";

    private readonly string listen = Ports.Loopback(), http = Ports.Loopback();

    [Fact]
    public async Task A_coordinator_tells_each_event_once_through_a_dead_address_and_its_own_death()
    {
        RequireTime();
        using var inbox = new Inbox();
        Child Start() => Coordinator(listen, http, "--notify", inbox.Url, "--stall", "2s");
        var first = Start();
        await Run("s", trials: 10, "--detach");
        await inbox.Gets("s stalled");
        Assert.Contains("no worker", inbox.LastText, StringComparison.OrdinalIgnoreCase);
        await Run("s", trials: 20, "--detach");
        await inbox.Gets("s replaced");

        inbox.IsBroken = true;
        Worker(listen);
        (await Topk("wait", "s", "--server", http)).Expect(0);
        await Until(() => inbox.Refused > 0, () => "a try");
        first.Kill();
        inbox.IsBroken = false;
        var second = Start();
        await inbox.Gets("s finished");

        // A later notice shows that the earlier ones have had their chance to come again.
        await Run("t", trials: 10);
        await inbox.Gets("t finished");
        await second.Signal("TERM");
        await second.Finish();
        Start();
        await Run("s", trials: 20);
        await Run("u", trials: 10);
        await inbox.Gets("u finished");

        Assert.Equal(["s replaced", "s finished", "t finished", "u finished"], inbox.Events.Where(happened => !happened.EndsWith("stalled", StringComparison.Ordinal)));
        Assert.Contains("did not reach the address of --notify", first.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Inbox.Secret, first.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_local_run_tells_its_end_and_is_not_failed_by_a_dead_address()
    {
        using var inbox = new Inbox();
        var study = Sandbox.Write("s.yaml", $"{{trials: 2000, {Tiny}}}");

        await Sandbox.Succeed("run", study, "--notify", inbox.Url);
        await Sandbox.Succeed("run", study, "--notify", inbox.Url);
        inbox.IsBroken = true;
        var unheard = await Sandbox.Succeed("run", study, "--notify", inbox.Url, "--store", "other.db");

        Assert.Equal(["s finished"], inbox.Events);
        Assert.Equal("'s' has finished, with 2,000 trials.", inbox.LastText);
        Assert.Contains("did not reach the address of --notify: it answered HTTP 503", unheard.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Inbox.Secret, unheard.Error, StringComparison.Ordinal);
    }

    private async Task Run(string name, int trials, params string[] more) =>
        (await Topk(["run", Sandbox.Write($"{name}.yaml", $"{{trials: {trials}, {Tiny}}}"), "--server", http, .. more])).Expect(0);
}
