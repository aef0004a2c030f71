namespace TopK.Tests.Support;

/// <summary>Hosts in network namespaces of their own, joined by a bridge in one more, "hub". None has a route out.</summary>
internal sealed class TestNetwork : IAsyncDisposable
{
    private readonly List<string> hosts = ["hub"];
    private readonly string prefix = $"topk-{Guid.NewGuid().ToString("N")[..8]}";

    public static async Task<TestNetwork> Create()
    {
        Require(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess && OnPath("ip") is not null, "root and iproute2, for network namespaces");
        var network = new TestNetwork();
        Require((await Child.Run("ip", "netns", "add", network.Namespace("hub"))).Code == 0, "the right to make network namespaces");
        await network.Configure("hub", "link add bridge0 address 02:00:00:00:00:01 type bridge", $"addr add {network.Address("hub")}/24 dev bridge0", "link set bridge0 up", "link set lo up");
        return network;
    }

    /// <param name="isIsolated">Whether it is kept from every other isolated host, as by a firewall between workers.</param>
    public async Task<string> AddHost(bool isIsolated = false)
    {
        var host = $"h{hosts.Count}";
        hosts.Add(host);
        (await Child.Run("ip", "netns", "add", Namespace(host))).Expect(0);
        await Configure("hub", $"link add to-{host} type veth peer name eth0 netns {Namespace(host)}", $"link set to-{host} master bridge0 up");
        await Configure("hub", $"link set to-{host} type bridge_slave isolated {(isIsolated ? "on" : "off")}");
        await Configure(host, $"addr add {Address(host)}/24 dev eth0", $"addr add fd77::{hosts.Count}/64 dev eth0 nodad", "link set eth0 up", "link set lo up");
        return host;
    }

    public string Address(string host) => $"10.77.0.{hosts.IndexOf(host) + 1}";

    public string[] Enter(string host) => ["ip", "netns", "exec", Namespace(host)];

    /// <summary>Takes a host's cable out ("down") or puts it back ("up").</summary>
    public Task SetLink(string host, string state) => Configure("hub", $"link set to-{host} {state}");

    public async ValueTask DisposeAsync()
    {
        foreach (var host in hosts)
        {
            await Child.Run("ip", "netns", "delete", Namespace(host));
        }
    }

    private string Namespace(string host) => $"{prefix}-{host}";

    private async Task Configure(string host, params string[] commands)
    {
        foreach (var command in commands)
        {
            (await Child.Run(["ip", "-n", Namespace(host), .. command.Split(' ')])).Expect(0);
        }
    }
}
