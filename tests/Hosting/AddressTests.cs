namespace TopK.Tests.Hosting;

/// <summary>Each node has a network namespace and a hosts file of its own.</summary>
public sealed class AddressTests : NetworkTest
{
    [Theory]
    [InlineData("127.0.1.1", "10.77.0.2", "head:2552")]
    [InlineData("fd77::2", "fd77::2", "head:2552")]
    [InlineData("fd77::2", "fd77::2", ":2552 --advertise head")]
    public async Task A_worker_joins_by_name_wherever_that_points(string atHead, string atWorker, string listen)
    {
        Network = await TestNetwork.Create();
        string head = await Network.AddHost(), other = await Network.AddHost();
        Child Start(string host, string headIs, string command) => Node(
        [
            .. Network.Enter(host), "sh", "-c", "mount --bind \"$0\" /etc/hosts && exec \"$@\"", Sandbox.Write(host, $"{headIs} head\n"),
            .. Sandbox.Topk, .. command.Split(' '), "--insecure",
        ]);

        Start(head, atHead, $"coordinator --listen {listen}");

        // The first release's manifests give the pod's address without brackets.
        await Start(other, atWorker, "worker --seeds head:2552 --listen fd77::3:2552 --http fd77::3:8080").Logged(Joined);
        var ready = await Child.Run([.. Network.Enter(head), "curl", "--noproxy", "*", "-fsS", "http://[fd77::3]:8080/readyz"]);
        Assert.Equal("ready\n", ready.Out);
    }

    /// <summary>The host has no route to any name server.</summary>
    [Fact]
    public async Task A_name_that_does_not_resolve_is_called_that_wherever_it_is_given()
    {
        Network = await TestNetwork.Create();
        string[] commands =
        [
            "status --store postgres://nowhere.invalid/topk",
            "status --server nowhere.invalid:8080",
            "worker --seeds nowhere.invalid:2552 --insecure",
            "coordinator --listen nowhere.invalid:2552 --insecure",
        ];

        var nodes = Array.ConvertAll(commands, command => Node([.. Network.Enter("hub"), "env", "no_proxy=*", .. Sandbox.Topk, .. command.Split(' ')]));

        await Task.WhenAll(nodes.Select(node => node.Logged("nowhere.invalid")));
        Assert.All(nodes, node => Assert.Contains("its name does not resolve", node.Error, StringComparison.Ordinal));
    }
}
