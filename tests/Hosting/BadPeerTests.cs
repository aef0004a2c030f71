using TopK.Cli.Commands;

namespace TopK.Tests.Hosting;

/// <summary>Whatever is wrong with one peer or one connection costs nothing else.</summary>
public sealed class BadPeerTests : ClusterTest
{
    private readonly string seed = Ports.Loopback();
    private readonly string http = Ports.Loopback();

    public BadPeerTests() => SecretsCommand.Write(Sandbox.PathOf("ours"));

    [Fact]
    public async Task A_seed_that_accepts_and_closes_is_named_and_keeps_no_worker_from_a_healthy_one()
    {
        RequireTime();
        var tunnelled = Ports.Loopback();
        using var tunnel = new Relay(tunnelled, backend: Ports.Loopback());
        var worker = Worker($"{tunnelled},{seed}", Tls("ours"));
        await worker.Logged($"Cannot reach {tunnelled}: it closed the connection");

        Coordinator(seed, http, Tls("ours"));

        await Survive("tunnel", http, resumed => resumed());
        Assert.DoesNotContain("each other's certificates", worker.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_standby_with_a_foreign_certificate_takes_no_coordinator_down()
    {
        RequireTime();
        Database = await Postgres.Create();
        SecretsCommand.Write(Sandbox.PathOf("theirs"));
        string[] listens = [seed, Ports.Loopback(), Ports.Loopback()];
        var seeds = string.Join(',', listens);
        await Coordinator(listens[2], Ports.Loopback(), ["--seeds", $"{seed},{listens[1]}", .. Tls("theirs")]).Logged("Serving");

        Child[] healthy = [Coordinator(seed, http, ["--seeds", seeds, .. Tls("ours")]), Coordinator(listens[1], Ports.Loopback(), ["--seeds", seeds, .. Tls("ours")])];
        Worker(seeds, Tls("ours"));

        await Survive("foreign", http, resumed => resumed());
        await Task.WhenAll(healthy.Select(node => node.Logged(Joined)));
        Assert.All(healthy, node => Assert.DoesNotContain("was downed", node.Error, StringComparison.Ordinal));
        Assert.All(healthy, node => Assert.DoesNotContain("each other's certificates", node.Error, StringComparison.Ordinal));
        Assert.Contains("not from this cluster's authority", healthy[0].Error, StringComparison.Ordinal);
    }

    private static string[] Tls(string folder) => ["--tls-cert", $"{folder}/tls.crt", "--tls-key", $"{folder}/tls.key", "--tls-ca", $"{folder}/ca.crt"];
}
