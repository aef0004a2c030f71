namespace TopK.Tests.Cli;

public class SecretsTests
{
    [Fact]
    public async Task Under_any_umask_a_containers_user_can_read_the_files_and_no_neighbour_can_reach_them()
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        using var sandbox = new Sandbox();

        var modes = await sandbox.Launch(["sh", "-c", "umask 027 && \"$@\" && stat -c %a secrets secrets/*", "-", .. Sandbox.Topk, "secrets"]).Finish();

        Assert.Equal("700 644 644 644 644 644 ", modes.Expect(0).Out.Replace('\n', ' '));
    }
}
