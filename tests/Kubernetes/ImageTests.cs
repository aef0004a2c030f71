using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TopK.Tests.Kubernetes;

/// <summary>This needs a built image and Prometheus: run scripts/check-release.sh.</summary>
public sealed class ImageTests : DeploymentTest
{
    [Fact(Explicit = true)]
    public async Task The_image_runs_a_study_and_Prometheus_answers_the_autoscalers_query()
    {
        var image = Image.Of(Environment.GetEnvironmentVariable("TOPK_TEST_IMAGE_ROOT"), Environment.GetEnvironmentVariable("TOPK_TEST_IMAGE_JSON"));
        await Deploy("small", replicates: 1_000_000, image);
        Assert.All(Coordinators.Concat(Workers), pod => Assert.Contains("Uid:\t1654\t", File.ReadAllText($"/proc/{pod.Process.Id}/status"), StringComparison.Ordinal));
        Sandbox.Write("prometheus.yml", $$"""
            scrape_configs:
              - job_name: topk
                scrape_interval: 1s
                authorization: {credentials_file: k8s/base/secrets/token}
                static_configs: [{targets: ["{{Servers}}"]}]
            """);
        Node([.. Network.Enter("hub"), "prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=series", "--web.listen-address=127.0.0.1:9090"]);
        var query = Regex.Match(File.ReadAllText(RepositoryPath("deploy/k8s/keda/scaled-object.yaml")), "query: (.*)").Groups[1].Value;

        await Until(async () => await Evaluate(query) > 600, () => "a backlog that asks for another worker");
        await Submit(replicates: 90);
        await Finish();

        await Until(async () => await Evaluate(query) == 0, () => "an empty backlog");
        Assert.Equal(2, await Evaluate("max(topk_workers)"));
        Assert.InRange(await Evaluate("sum(topk_journal_latency_seconds_count)"), 1, double.MaxValue);
        Assert.True(Row.Parse((await Kubelet.Get($"http://{Servers}/api/download?name=k8s&file=summary.csv", Authorization)).Expect(0).Out).Count > 0);
        Assert.Contains("<svg", (await Kubelet.Get($"http://{Servers}/api/curve?name=k8s", Authorization)).Expect(0).Out, StringComparison.Ordinal);
    }

    private async Task<double> Evaluate(string query)
    {
        var answer = await Kubelet.Get("http://127.0.0.1:9090/api/v1/query", "--data-urlencode", $"query={query}");
        return answer.Code == 0 && JsonNode.Parse(answer.Out)["data"]["result"].AsArray().ToList() is [var only]
            ? double.Parse((string)only["value"][1], CultureInfo.InvariantCulture)
            : double.NaN;
    }
}
