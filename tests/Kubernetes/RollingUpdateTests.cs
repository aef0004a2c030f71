using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using k8s.Models;
using TopK.Coordinator.Storage;
using TopK.Tests.EndToEnd;

namespace TopK.Tests.Kubernetes;

/// <summary>Real processes, started from the rendered manifests' own commands, arguments and environment.</summary>
public sealed class RollingUpdateTests : ClusterTest
{
    private const int MostWorkers = 2;

    private TestNetwork network;
    private Manifests manifests;
    private Kubelet kubelet;
    private List<Pod> coordinators;
    private List<Pod> workers;

    protected override string[] Client => [.. network.Enter("hub"), .. Sandbox.Topk];

    private string Servers => string.Join(',', coordinators.Where(pod => !pod.Process.HasExited).Select(pod => $"{network.Address(pod.Host)}:8080"));

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await (network?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Production_gives_the_bytes_of_a_local_run_through_a_rolling_update()
    {
        await Deploy("production", replicates: 15);

        // The study is extended just before each pod is stopped, so that every one goes with work in flight.
        var replicates = 15;
        foreach (var (pods, index) in new[] { workers, coordinators }.SelectMany(pods => Enumerable.Range(0, pods.Count).Reverse(), (pods, index) => (pods, index)))
        {
            var old = pods[index];
            await Submit(replicates += 15);
            await old.Process.Signal("TERM");
            Assert.Equal(0, (await old.Process.Finish()).Code);
            pods[index] = await kubelet.Start(old.Name, old.Template, pods == coordinators ? "coordinators" : null);
            await kubelet.AwaitReady(pods[index]);
        }

        await Finish();
    }

    [Fact]
    public async Task The_small_overlay_rides_out_its_database_and_reports_metrics_and_JSON_logs()
    {
        await Deploy("small", replicates: 90);
        await Until(() => Done("k8s") > 0, () => "the first results");

        await Database.Stop();
        await Until(async () => !await kubelet.Passes(coordinators[0], container => container.ReadinessProbe), () => "readiness to fail");
        Assert.All(await Task.WhenAll(coordinators.Concat(workers).Select(pod => kubelet.Passes(pod, container => container.LivenessProbe))), Assert.True);
        await Database.Start();
        await kubelet.AwaitReady(coordinators[0]);
        await Finish();

        var status = JsonNode.Parse((await Topk("status", "--json", "--server", Servers)).Out);
        Assert.All(status["workers"].AsArray(), worker => Assert.Equal((1, 1_460_612_736), ((int)worker["threads"], (long)worker["memory_bytes"])));
        Assert.NotEqual(0, (await kubelet.Get($"http://{Servers}/metrics")).Code);
        var metrics = (await kubelet.Get($"http://{Servers}/metrics", Authorization)).Expect(0).Out;
        var scaledOn = File.ReadAllText(RepositoryPath("deploy/k8s/keda/scaled-object.yaml")).Split("query: max(")[1].Split(')')[0];
        Assert.All(
            [$"{scaledOn}\\S* 0", "topk_workers\\S* [12]", $"topk_study_trials_stored\\S*k8s\\S* {Trials}", "topk_trials_done_total\\S* [1-9]", "topk_batch_retries_total", "topk_journal_latency_seconds_bucket"],
            pattern => Assert.Matches($"(?m)^{pattern}", metrics));
        var lines = coordinators[0].Process.Error.Split('\n')[..^1].Select(line => JsonNode.Parse(line)).ToList();
        Assert.Contains(lines, line => (string)line["Study"] == "k8s" && ((string)line["Batch"])?.Length == 16);
    }

    private string[] Authorization => ["-H", $"Authorization: Bearer {Sandbox.Environment["TOPK_TOKEN"]}"];

    private async Task Deploy(string overlay, int replicates)
    {
        Require(OnPath("curl") is not null, "curl");
        Manifests.Copy(Sandbox, (file, text) => file == "base/study.yaml"
            ? Text(replicates)
            : text.Replace("      - TOPK_SEEDS", "      - TOPK_LOG_LEVEL=debug\n      - TOPK_SEEDS", StringComparison.Ordinal));
        network = await TestNetwork.Create();
        var database = new Uri(Regex.Match(Sandbox.Read($"k8s/{overlay}/kustomization.yaml"), "TOPK_STORE=(.*)").Groups[1].Value).Host;
        Database = await Postgres.Create(network.Address("hub"), 5432, network.Enter("hub"), Sandbox.Read("k8s/base/secrets/database-password"));
        if (overlay == "production")
        {
            Sandbox.Write("k8s/production/database-ca.crt", await Database.EnableTls(database));
        }

        manifests = await Manifests.Build(Sandbox, overlay);
        kubelet = new(manifests, network, Sandbox, (command, environment) => Node(command, environment));
        kubelet.Publish(database, network.Address("hub"));

        var (set, deployment) = (manifests.Get<V1StatefulSet>("coordinator").Spec, manifests.Get<V1Deployment>("worker").Spec);
        (coordinators, workers) = ([], []);
        while (workers.Count < Math.Min(MostWorkers, deployment.Replicas.Value))
        {
            workers.Add(await kubelet.Start($"worker-{workers.Count}", deployment.Template));
        }

        while (coordinators.Count < set.Replicas)
        {
            coordinators.Add(await kubelet.Start($"coordinator-{coordinators.Count}", set.Template, set.ServiceName));
        }

        foreach (var pod in coordinators.Concat(workers))
        {
            await kubelet.AwaitReady(pod);
        }

        kubelet.Publish(manifests.Get<V1Service>("api").Metadata.Name, network.Address(coordinators[^1].Host));
        (await (await kubelet.Start("submit", manifests.Get<V1Deployment>("submit").Spec.Template)).Process.Finish()).Expect(0);
        Sandbox.Environment["TOPK_TOKEN"] = Sandbox.Read("k8s/base/secrets/token");
    }

    private static string Text(int replicates) => Study.Replace("trials: 90", $"name: k8s, trials: {replicates}", StringComparison.Ordinal);

    private Task Submit(int replicates) => Until(
        async () => (await kubelet.Get($"http://{Random.Shared.GetItems(Servers.Split(','), 1)[0]}/api/studies", [.. Authorization, "--data-binary", Text(replicates)])).Code == 0,
        () => "a coordinator to take the study");

    private async Task Finish()
    {
        await Until(() => Done("k8s") == Trials, () => "the end of the study");
        await AssertExport("k8s", Servers);
    }
}
