namespace TopK.Tests.Hosting;

public sealed class FoundingTests : ClusterTest
{
    [Fact]
    public async Task A_node_that_reaches_neither_its_peers_nor_the_database_founds_no_cluster()
    {
        RequireTime();
        Database = await Postgres.Create();
        await Database.Stop();
        var first = Ports.Loopback();

        var node = Coordinator(first, Ports.Loopback(), "--seeds", $"{first},{Ports.Loopback()},{Ports.Loopback()}");

        await Until(() => node.Error.Contains(Joined, StringComparison.Ordinal) || node.Error.Contains("no seed let it in", StringComparison.Ordinal), () => node.Error);
        Assert.DoesNotContain(Joined, node.Error, StringComparison.Ordinal);
        await Database.Start();
        await node.Logged(TookOver);
    }
}
