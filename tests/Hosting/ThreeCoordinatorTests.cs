using TopK.Cli.Commands;

namespace TopK.Tests.Hosting;

public sealed class FailoverTests : ClusterTest
{
    [Fact]
    public async Task The_active_one_of_three_may_die_and_a_second_cluster_cannot_write()
    {
        RequireTime();
        Database = await Postgres.Create();
        string[] listens = [Ports.Loopback(), Ports.Loopback(), Ports.Loopback()], https = [Ports.Loopback(), Ports.Loopback(), Ports.Loopback()];
        string seeds = string.Join(',', listens), servers = string.Join(',', https);
        Child[] coordinators = [.. Enumerable.Range(0, 3).Select(i => Coordinator(listens[i], https[i], "--seeds", seeds))];
        await Task.WhenAll(coordinators.Append(Worker(seeds)).Select(node => node.Logged(Joined)));
        var active = 0;

        await Survive("failover", servers, async resumed =>
        {
            coordinators[active = await Active(coordinators)].Kill();
            await resumed();
        });

        // It comes back knowing no other seed, and so founds a cluster of its own.
        var lone = Coordinator(listens[active], https[active]);
        await lone.Logged("Another topk process is writing to the store");
        await Survive("second-cluster", servers, resumed => resumed());
        Assert.DoesNotContain(TookOver, lone.Error, StringComparison.Ordinal);
    }
}

public sealed class PartitionTests : NetworkTest
{
    protected override string[] Client => [.. Network.Enter("hub"), .. Sandbox.Topk];

    [Fact]
    public async Task The_active_coordinator_and_a_worker_may_be_cut_off_and_come_back()
    {
        RequireTime();
        Network = await TestNetwork.Create();
        Database = await Postgres.Create(Network.Address("hub"), 5432, Network.Enter("hub"));
        SecretsCommand.Write(Sandbox.PathOf("secrets"));
        string[] hosts = [await Network.AddHost(), await Network.AddHost(), await Network.AddHost()];
        string[] tls = ["--tls-cert", "secrets/tls.crt", "--tls-key", "secrets/tls.key", "--tls-ca", "secrets/ca.crt"];
        string Each(int port) => string.Join(',', hosts.Select(host => $"{Network.Address(host)}:{port}"));
        Child Start(string host, string role, int port, params string[] more) =>
            Node([.. Network.Enter(host), .. Sandbox.Topk, role, "--listen", $"{Network.Address(host)}:{port}", "--seeds", Each(2552), .. tls, .. more]);
        Sandbox.Environment["TOPK_TOKEN"] = Sandbox.Read("secrets/token");
        Child[] coordinators = [.. hosts.Select(host => Start(host, "coordinator", 2552, "--store", Database.Url, "--http", $"{Network.Address(host)}:8080"))];
        await Task.WhenAll(coordinators.Select(node => node.Logged(Joined)));
        var active = await Active(coordinators);
        Child[] workers = [Start(hosts[active], "worker", 2553, "--threads", "1"), Start("hub", "worker", 2553, "--threads", "1")];
        await Task.WhenAll(workers.Select(node => node.Logged(Joined)));

        await Survive("partition", Each(8080), async resumed =>
        {
            await Network.SetLink(hosts[active = await Active(coordinators)], "down");
            await Task.WhenAll(resumed(), Until(async () => await Active(coordinators) != active, () => "another coordinator to take over"));
            await Network.SetLink(hosts[active], "up");
        });

        // The side that was cut off finds its way back, and the first seed gives up any cluster of its own.
        await Until(
            async () => (await Topk("status", "--json", "--server", $"{Network.Address(hosts[active])}:8080")).Out.Split("\"threads\"").Length == 3,
            () => "both workers to be seen through the node that was cut off");
    }
}
