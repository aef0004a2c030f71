using System.Net;
using System.Runtime.Serialization;
using System.Text.Json.Nodes;
using Akka.Actor;
using TopK.Cli.Commands;
using TopK.Hosting;
using TopK.Hosting.Cluster;
using TopK.Hosting.Network;

namespace TopK.Tests.Hosting;

public sealed class ClosedByDefaultTests : ClusterTest
{
    private readonly string seed = Ports.Loopback();
    private readonly string http = Ports.Loopback();

    [Fact]
    public async Task A_foreign_certificate_and_a_missing_token_are_refused_and_the_study_is_unharmed()
    {
        RequireTime();
        SecretsCommand.Write(Sandbox.PathOf("ours"));
        SecretsCommand.Write(Sandbox.PathOf("theirs"));
        static string[] Tls(string folder) => ["--tls-cert", $"{folder}/tls.crt", "--tls-key", $"{folder}/tls.key", "--tls-ca", "ours/ca.crt"];
        var token = Sandbox.Environment["TOPK_TOKEN"] = Sandbox.Read("ours/token");
        var coordinator = Coordinator(seed, http, [.. Tls("ours"), "--log-level", "debug"]);
        Child[] strangers = [Worker(seed, Tls("theirs")), Worker(seed)];
        await coordinator.Logged("not from this cluster's authority");
        Worker(seed, Tls("ours"));

        await Survive("guarded", http, async _ =>
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await Send(HttpMethod.Post, "api/delete?name=guarded"));
            Assert.Equal(HttpStatusCode.Unauthorized, await Send(HttpMethod.Get, "api/journal?name=guarded", ("Authorization", "Bearer guess")));
            Assert.Contains("needs its token", (await Topk("delete", "guarded", "--server", http, "--token", "another")).Expect(1).Error, StringComparison.Ordinal);
        });

        Assert.Single(JsonNode.Parse((await Topk("status", "--json", "--server", http)).Out)["workers"].AsArray());
        Assert.All(strangers, stranger => Assert.DoesNotContain(Joined, stranger.Error, StringComparison.Ordinal));
        Assert.DoesNotContain(token, coordinator.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_loopback_API_serves_its_user_and_no_other_origin()
    {
        const string Name = "a/b &𝜃?#";
        await Coordinator(seed, http).Logged(TookOver);
        var study = Sandbox.Write("s.yaml", $"{{name: '{Name}', trials: 5, grid: {{n: 9, p: 1, L: 1, k: 1, delta: 1}}}}");
        var delete = $"api/delete?name={Uri.EscapeDataString(Name)}";
        async Task<string> State() => (string)JsonNode.Parse((await Topk("status", Name, "--json", "--server", http)).Expect(0).Out)["studies"][0]["state"];

        (await Topk("run", study, "--server", http, "--detach")).Expect(0);
        Assert.Contains("is waiting: no worker is connected", (await Topk("status", "--server", http)).Out, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.Forbidden, await Send(HttpMethod.Post, delete, ("Origin", "http://other.example")));
        Assert.Equal(HttpStatusCode.Forbidden, await Send(HttpMethod.Post, delete, ("Origin", "null")));
        Assert.Equal(HttpStatusCode.Forbidden, await Send(HttpMethod.Get, "api/status", ("Sec-Fetch-Site", "cross-site")));
        Assert.Equal(HttpStatusCode.Forbidden, await Send(HttpMethod.Post, delete, ("Host", "rebound.example")));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await Send(HttpMethod.Get, delete));
        Assert.Equal(HttpStatusCode.BadRequest, await Send(HttpMethod.Post, "api/studies", body: "trials: many"));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await Send(HttpMethod.Post, "api/studies", ("Expect", "100-continue"), new string('#', 3_000_000)));

        (await Topk("pause", Name, "--server", http)).Expect(0);
        (await Topk("run", study, "--server", http, "--detach", "--if-changed")).Expect(0);
        Assert.Equal("paused", await State());
        (await Topk("resume", Name, "--server", http)).Expect(0);
        Assert.Equal("waiting", await State());
        (await Topk("report", Name, "--server", http, "--out", "empty")).Expect(0);
        (await Topk("delete", Name, "--server", http)).Expect(0);
        Assert.Contains("There is no study named", (await Topk("export", Name, "--server", http, "--out", "x.csv")).Expect(2).Error, StringComparison.Ordinal);
    }

    /// <summary>Each is refused before any socket is opened.</summary>
    [Theory]
    [InlineData("coordinator --listen 0.0.0.0:2552", "needs mutual TLS")]
    [InlineData("worker --seeds head.invalid:2552", "needs mutual TLS")]
    [InlineData("coordinator --http 0.0.0.0:8080", "needs a token")]
    [InlineData("coordinator --seeds 127.0.0.1:2552,127.0.0.1:2553", "A SQLite store serves one coordinator")]
    [InlineData("status --store postgress://u:s3cr3t@localhost/db", "starts with postgres://")]
    [InlineData("status --store postgres://u:s3cr3t/@localhost/db", "must have the form")]
    [InlineData("status x --stor postgres://u:s3cr3t@localhost/db", "u:***@localhost")]
    public async Task An_unsafe_setting_is_refused_without_showing_a_password(string command, string message)
    {
        var error = (await Topk(command.Split(' '))).Expect(2).Error;
        Assert.Contains(message, error, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cr3t", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_node_deserialises_no_type_that_a_message_names()
    {
        var address = HostPort.Parse("", seed);
        var network = new NetworkSetup(address, listen: null, tls: null, new(), _ => []);
        var system = (ExtendedActorSystem)ActorSystems.Start(new NodeAddress(address, address, [], null).ToConfig(), network);
        var payload = """{"$type":"System.Version, System.Private.CoreLib"}"""u8.ToArray();

        Assert.All([1, 3], id => Assert.Contains("not accepted", Assert.Throws<SerializationException>(() => system.Serialization.Deserialize(payload, id, "")).Message, StringComparison.Ordinal));
        Assert.Throws<SerializationException>(() => system.Serialization.Deserialize(payload, 7411, "System.Version"));
        Assert.Throws<SerializationException>(() => system.Serialization.Serialize(new Version()));
        await system.Terminate();
    }

    private async Task<HttpStatusCode> Send(HttpMethod method, string route, (string Name, string Value)? header = null, string body = "")
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Deadline });
        using var request = new HttpRequestMessage(method, $"http://{http}/{route}") { Content = new StringContent(body) };
        if (header is var (name, value))
        {
            request.Headers.Add(name, value);
        }

        return (await client.SendAsync(request, Cancellation)).StatusCode;
    }
}
