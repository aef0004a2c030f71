using System.Text.Json.Nodes;

namespace TopK.Tests.Cli;

public sealed class StudyRevisionTests : ClusterTest
{
    private const string Notice = "Revision 3 corrects";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stored_study_keeps_its_revision_and_says_so_and_a_new_one_gets_the_latest(bool onServer)
    {
        RequireTime();
        string[] source = onServer ? ["--server", await Cluster()] : [];
        await Sandbox.Succeed(["run", Sandbox.Write("s.yaml", Small(2, "revision: 1,")), .. source]);

        var extended = await Sandbox.Succeed(["run", Sandbox.Write("s.yaml", Small(4)), .. source]);
        var changed = await Sandbox.Run(["run", Sandbox.Write("s.yaml", Small(6, "revision: 2,")), .. source]);
        var fresh = await Sandbox.Succeed(["run", Sandbox.Write("new.yaml", Small(4)), .. source]);

        Assert.Single(extended.Error.Split('\n'), line => line.Contains(Notice, StringComparison.Ordinal));
        Assert.Equal(InlineStudy.Of(Small(4, "revision: 1,")).SummaryCsv, Sandbox.Read("results/s/summary.csv"));
        Assert.Contains("revision: 1 in the store, 2 in the file", changed.Expect(2).Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Notice, fresh.Error, StringComparison.Ordinal);
        Assert.NotEqual(Sandbox.Read("results/s/summary.csv"), Sandbox.Read("results/new/summary.csv"));
        Assert.Equal(((1, "[1]"), (3, "[3]")), (RevisionsInManifest("s"), RevisionsInManifest("new")));
    }

    /// <summary>A released client sends the file's text and asks for Protobuf; a script asks for JSON.</summary>
    [Fact]
    public async Task Over_HTTP_an_older_client_means_the_first_revision()
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://{await Cluster()}") };
        await Sandbox.Succeed("status", "--server", client.BaseAddress.ToString());
        async Task<int> Submit(string name, int trials, string accept)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "/api/studies") { Content = new StringContent(Small(trials, $"name: {name},")) };
            request.Headers.Accept.ParseAdd(accept);
            (await client.SendAsync(request, Cancellation)).EnsureSuccessStatusCode();
            return (int)JsonNode.Parse(await client.GetStringAsync($"/api/status?name={name}", Cancellation))["studies"][0]["revision"];
        }

        Assert.Equal(1, await Submit("old", 2, "application/x-protobuf"));
        Assert.Equal(1, await Submit("old", 4, "application/json"));
        Assert.Equal(StudyRevision.Latest, await Submit("new", 2, "application/json"));
    }

    [Theory]
    [InlineData("init")]
    [InlineData("init --code csharp")]
    public async Task A_starter_names_the_latest_revision(string command)
    {
        await Sandbox.Succeed(command.Split(' '));

        Assert.Matches($"(?m)^revision: {StudyRevision.Latest}\\b", Sandbox.Read("study.yaml"));
    }

    private static string Small(int trials, string keys = "") =>
        $"{{{keys} trials: {trials}, grid: {{n: 60, p: 0.25, L: 9, k: 3, delta: 1, adversary: two-cliques}}}}";

    private (int, string) RevisionsInManifest(string study)
    {
        var manifest = JsonNode.Parse(Sandbox.Read($"results/{study}/manifest.json"));
        return ((int)manifest["study"]["revision"], manifest["revisions"].ToJsonString());
    }

    private async Task<string> Cluster()
    {
        var (seed, http) = (Ports.Loopback(), Ports.Loopback());
        Worker(seed);
        await Coordinator(seed, http).Logged(TookOver);
        return http;
    }
}
