using System.Net.Security;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace TopK.Tests.Hosting;

public sealed class SharedRunTests : NetworkTest
{
    private const string Sharing = "Add workers with";

    private static readonly string Endless = Study.Replace("trials: 90", "trials: 1000000", StringComparison.Ordinal);
    private static readonly string[] OnLoopback = ["--share", "shared", "--listen", "127.0.0.1:0"];

    [Fact]
    public async Task A_worker_comes_first_follows_the_run_to_another_machine_and_leaves_at_its_end()
    {
        RequireTime();
        Network = await TestNetwork.Create();
        string[] hosts = [await Network.AddHost(), await Network.AddHost(), await Network.AddHost()];
        Child On(int host, params string[] command) => Node([.. Network.Enter(hosts[host]), .. Sandbox.Topk, .. command]);
        var worker = On(2, "worker", "--join", "shared", "--threads", "1");
        await worker.Logged("Waiting for a run");

        var first = On(0, "run", Sandbox.Write("s.yaml", Endless), "--share", "shared", "--threads", "0");
        await Until(() => Done("s") > 0, () => $"results:\n{first.Error}");
        var firstKeys = Note()["head"]["keys"].ToJsonString();
        Assert.Matches($"s +running .*/{worker.Id} ", (await On(1, "status", "--join", "shared").Finish()).Expect(0).Out.ReplaceLineEndings(" "));
        first.Kill();

        var second = On(1, "run", Sandbox.Write("s.yaml", Study), "--share", "shared", "--threads", "0", "--store", "other.db");
        await second.Logged(Sharing);
        Assert.NotEqual(firstKeys, Note()["head"]?["keys"].ToJsonString());

        (await second.Finish()).Expect(0);
        Assert.Contains("has finished", (await worker.Finish()).Expect(0).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("PRIVATE KEY", Sandbox.Read("shared/run.json"), StringComparison.Ordinal);
        await Sandbox.Succeed("export", "s", "--join", "shared", "--out", "s.csv");
        Assert.Equal(InlineStudy.Of(Study).TrialsCsv, Sandbox.Read("s.csv"));
    }

    [Fact]
    public async Task The_page_and_commands_work_through_the_folder_and_nothing_works_without_its_keys()
    {
        RequireTime();
        var run = Node([.. Sandbox.Topk, "run", Sandbox.Write("s.yaml", Endless), "--threads", "1", .. OnLoopback]);
        await run.Logged(Sharing);
        await Until(() => Done("s") > 0, () => "results");
        var page = Ports.Loopback();
        await Node([.. Sandbox.Topk, "view", "--join", "shared", "--http", page]).Logged("Open http");
        using var client = new HttpClient { BaseAddress = new($"http://{page}/api/") };
        Task<string> Get(string route) => client.GetStringAsync(new Uri(route, UriKind.Relative), Cancellation);

        await Sandbox.Succeed("pause", "s", "--join", "shared");

        Assert.Matches("\"state\":\"paused\".*\"name\":\"local\"", await Get("status"));
        Assert.StartsWith("n,p,", await Get("download?name=s&file=summary.csv"), StringComparison.Ordinal);
        Assert.Contains("takes no command", (await Sandbox.Run("delete", "s", "--join", "shared")).Expect(2).Error, StringComparison.Ordinal);
        Assert.Contains("is in use by a run of 's'", (await Sandbox.Run(["run", "s.yaml", "--store", "b.db", .. OnLoopback])).Expect(1).Error, StringComparison.Ordinal);
        Assert.Empty(await AnswerWithoutCertificate((int)Note()["head"]["apiPort"]));

        await run.Signal("TERM");
        (await run.Finish()).Expect(130);
        Assert.StartsWith("n,p,", await Get("download?name=s&file=summary.csv"), StringComparison.Ordinal);
        Assert.Matches("s +paused", (await Sandbox.Succeed("status", "--join", "shared")).Out);
    }

    [Fact]
    public async Task Code_runs_only_on_a_worker_that_allows_it()
    {
        RequireTime();
        Python.OfferTo(Sandbox);
        Sandbox.Write("m.py", "from topk import estimator\n@estimator\ndef flat(data): return [0.0] * data.n\n");
        Sandbox.Write("s.yaml", "{code: m.py, trials: 9, estimators: flat, grid: {n: 9, p: 1, L: 1, k: 1, delta: 1}}");
        var run = Node([.. Sandbox.Topk, "run", "s.yaml", "--threads", "0", .. OnLoopback]);
        var plain = Node([.. Sandbox.Topk, "worker", "--join", "shared"]);
        await run.Logged("Start one with --allow-code");

        await Sandbox.Succeed("worker", "--join", "shared", "--allow-code");

        (await run.Finish()).Expect(0);
        (await plain.Finish()).Expect(0);
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public async Task Only_a_private_folder_of_its_own_is_used()
    {
        Require(!OperatingSystem.IsWindows(), "POSIX permissions");
        Sandbox.Write("s.yaml", "{trials: 1, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}");
        Assert.Contains("needs a folder of its own", (await Sandbox.Run("run", "s.yaml", "--share", ".")).Expect(2).Error, StringComparison.Ordinal);

        await Sandbox.Succeed(["run", "s.yaml", .. OnLoopback]);

        Assert.Equal((Convert.ToInt32("700", 8), Convert.ToInt32("600", 8)), ((int)File.GetUnixFileMode(Sandbox.PathOf("shared")), (int)File.GetUnixFileMode(Sandbox.PathOf("shared/run.json"))));
        File.SetUnixFileMode(Sandbox.PathOf("shared"), (UnixFileMode)Convert.ToInt32("777", 8));
        Assert.Contains("not trusted", (await Sandbox.Run("worker", "--join", "shared")).Expect(2).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", 1, "127.0.0.1")]
    [InlineData("localhost", 99999, "127.0.0.1")]
    [InlineData("localhost", 1, "x")]
    public void A_note_with_a_damaged_address_is_refused(string host, int port, string address)
    {
        var folder = new TopK.Hosting.Sharing.ShareFolder(Sandbox.PathOf("shared"));
        folder.Prepare();
        folder.Write(new(Guid.Empty, "s", "topk.db", IsFinished: false, new(host, port, port, [address], new("", "", ""))));

        Assert.Contains("a port or an address", Assert.Throws<BadInputException>(folder.OpenSource).Message, StringComparison.Ordinal);
    }

    private static async Task<string> AnswerWithoutCertificate(int port)
    {
        using var socket = new TcpClient("127.0.0.1", port);
        await using var stream = new SslStream(socket.GetStream(), leaveInnerStreamOpen: false, (_, shown, _, _) => shown is not null);
        try
        {
            await stream.AuthenticateAsClientAsync(new() { TargetHost = "" }, Cancellation);
            await stream.WriteAsync("GET /api/status HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n"u8.ToArray(), Cancellation);
            using var reader = new StreamReader(stream);
            return await reader.ReadToEndAsync(Cancellation);
        }
        catch (IOException)
        {
            return "";
        }
    }

    private JsonNode Note() => JsonNode.Parse(Sandbox.Read("shared/run.json"));
}
