using System.Text.Json.Nodes;
using k8s.Models;

namespace TopK.Tests.Kubernetes;

public sealed class RollingUpdateTests : DeploymentTest
{
    private int replicates = 15;

    [Fact]
    public async Task Production_gives_the_bytes_of_a_local_run_through_a_rolling_update_with_stale_names()
    {
        RequireTime();
        await Deploy("production", replicates);
        await Replace(Workers, 1);
        await Replace(Workers, 0);
        await Replace(Coordinators, 2);
        await Replace(Coordinators, 1);

        // An old address may also have gone to another coordinator.
        Kubelet.Publish("coordinator-2.coordinators", Network.Address(Coordinators[1].Host));
        await Stop(Coordinators[0]);
        await Submit(replicates: 90);

        await Finish();
        Assert.All(Coordinators, pod => Assert.DoesNotContain("was downed", pod.Process.Error, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_small_overlay_rides_out_its_database_and_reports_metrics_and_JSON_logs()
    {
        RequireTime();
        await Deploy("small", replicates: 90);
        await Until(() => Done("k8s") > 0, () => "the first results");

        await Database.Stop();
        await Until(async () => !await Kubelet.Passes(Coordinators[0], container => container.ReadinessProbe), () => "readiness to fail");
        Assert.All(await Task.WhenAll(Coordinators.Concat(Workers).Select(pod => Kubelet.Passes(pod, container => container.LivenessProbe))), Assert.True);
        await Database.Start();
        await Kubelet.AwaitReady(Coordinators[0]);
        await Finish();

        var status = JsonNode.Parse((await Topk("status", "--json", "--server", Servers)).Out);
        Assert.All(status["workers"].AsArray(), worker => Assert.Equal((1, 1_460_612_736), ((int)worker["threads"], (long)worker["memory_bytes"])));
        Assert.NotEqual(0, (await Kubelet.Get($"http://{Servers}/metrics")).Code);
        var metrics = (await Kubelet.Get($"http://{Servers}/metrics", Authorization)).Expect(0).Out;
        var scaledOn = File.ReadAllText(RepositoryPath("deploy/k8s/keda/scaled-object.yaml")).Split("query: max(")[1].Split(')')[0];
        Assert.All(
            [$"{scaledOn}\\S* 0", "topk_workers\\S* [12]", $"topk_study_trials_stored\\S*k8s\\S* {Trials}", "topk_trials_done_total\\S* [1-9]", "topk_batch_retries_total", "topk_journal_latency_seconds_bucket"],
            pattern => Assert.Matches($"(?m)^{pattern}", metrics));
        var lines = Coordinators[0].Process.Error.Split('\n')[..^1].Select(line => JsonNode.Parse(line)).ToList();
        Assert.Contains(lines, line => (string)line["Study"] == "k8s" && ((string)line["Batch"])?.Length == 16);
    }

    /// <summary>The study is extended first, so that the pod goes with work in flight.</summary>
    private async Task Stop(Pod pod)
    {
        await Submit(replicates += 12);
        await pod.Process.Signal("TERM");
        Assert.Equal(0, (await pod.Process.Finish()).Code);
    }

    private async Task Replace(List<Pod> pods, int index)
    {
        await Stop(pods[index]);
        pods[index] = await Kubelet.Start(pods[index].Name, pods[index].Template);
        await Kubelet.AwaitReady(pods[index]);
    }
}
