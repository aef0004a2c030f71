namespace TopK.Tests.EndToEnd;

public sealed class RunPageTests : IDisposable
{
    private const string Grid = "estimators: mle, grid: {n: 20, p: 1, L: 1, k: 1, delta: 1}";

    private readonly Sandbox sandbox = new();
    private readonly string http = Ports.Loopback();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Without_a_token_it_changes_nothing_but_the_pause_of_its_own_study()
    {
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
