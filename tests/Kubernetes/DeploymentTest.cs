using System.Text.RegularExpressions;
using k8s.Models;

namespace TopK.Tests.Kubernetes;

/// <summary>Real processes, started from the rendered manifests' own commands, arguments and environment.</summary>
public abstract class DeploymentTest : NetworkTest
{
    private const int MostWorkers = 2;

    private protected Kubelet Kubelet { get; private set; }

    private protected List<Pod> Coordinators { get; } = [];

    private protected List<Pod> Workers { get; } = [];

    protected override string[] Client => [.. Network.Enter("hub"), .. Sandbox.Topk];

    private protected string Servers => string.Join(',', Coordinators.Where(pod => !pod.Process.HasExited).Select(pod => $"{Network.Address(pod.Host)}:8080"));

    private protected string[] Authorization => ["-H", $"Authorization: Bearer {Sandbox.Environment["TOPK_TOKEN"]}"];

    private protected async Task Deploy(string overlay, int replicates, Image? image = null)
    {
        Require(OnPath("curl") is not null, "curl");
        Manifests.Copy(Sandbox, (file, text) => file == "base/study.yaml"
            ? Text(replicates)
            : text.Replace("      - TOPK_SEEDS", "      - TOPK_LOG_LEVEL=debug\n      - TOPK_SEEDS", StringComparison.Ordinal));
        Network = await TestNetwork.Create();
        var database = new Uri(Regex.Match(Sandbox.Read($"k8s/{overlay}/kustomization.yaml"), "TOPK_STORE=(.*)").Groups[1].Value).Host;
        Database = await Postgres.Create(Network.Address("hub"), 5432, Network.Enter("hub"), Sandbox.Read("k8s/base/secrets/database-password"));
        if (overlay == "production")
        {
            Sandbox.Write("k8s/production/database-ca.crt", await Database.EnableTls(database));
        }

        var manifests = await Manifests.Build(Sandbox, overlay);
        Kubelet = new(manifests, Network, Sandbox, image, (command, environment) => Node(command, environment));
        Kubelet.Publish(database, Network.Address("hub"));

        var (set, deployment) = (manifests.Get<V1StatefulSet>("coordinator").Spec, manifests.Get<V1Deployment>("worker").Spec);
        while (Workers.Count < Math.Min(MostWorkers, deployment.Replicas.Value))
        {
            Workers.Add(await Kubelet.Start($"worker-{Workers.Count}", deployment.Template));
        }

        while (Coordinators.Count < set.Replicas)
        {
            Coordinators.Add(await Kubelet.Start($"coordinator-{Coordinators.Count}", set.Template, set.ServiceName));
        }

        foreach (var pod in Coordinators.Concat(Workers))
        {
            await Kubelet.AwaitReady(pod);
        }

        Kubelet.Publish(manifests.Get<V1Service>("api").Metadata.Name, Network.Address(Coordinators[^1].Host));
        (await (await Kubelet.Start("submit", manifests.Get<V1Deployment>("submit").Spec.Template)).Process.Finish()).Expect(0);
        Sandbox.Environment["TOPK_TOKEN"] = Sandbox.Read("k8s/base/secrets/token");
    }

    private static string Text(int replicates) => Study.Replace("trials: 90", $"name: k8s, trials: {replicates}", StringComparison.Ordinal);

    private protected Task Submit(int replicates) => Until(
        async () => (await Kubelet.Get($"http://{Random.Shared.GetItems(Servers.Split(','), 1)[0]}/api/studies", [.. Authorization, "--data-binary", Text(replicates)])).Code == 0,
        () => "a coordinator to take the study");

    private protected async Task Finish()
    {
        await Until(() => Done("k8s") == Trials, () => "the end of the study");
        await AssertExport("k8s", Servers);
    }
}
