using k8s.Models;
using TopK.Reports;
using YamlDotNet.Core;

namespace TopK.Tests.Kubernetes;

public sealed class ManifestTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("small", false)]
    [InlineData("production", false)]
    [InlineData("production", true)]
    public async Task An_overlay_passes_both_validators_and_its_pods_are_restricted(string overlay, bool withKeda)
    {
        var manifests = await Manifests.Render(sandbox, overlay, (_, text) => withKeda ? text.Replace("  - ../base\n", "  - ../base\n  - ../keda\n", StringComparison.Ordinal) : text);

        Assert.Equal($"{manifests.Objects.Count + (withKeda ? 1 : 0)} objects checked", (await manifests.Validate(sandbox)).Expect(0).Out.Trim());
        var pods = manifests.Pods;
        Assert.Equal(overlay == "small" ? 4 : 3, pods.Count);
        Assert.All(pods.SelectMany(pod => pod.Containers.Concat(pod.InitContainers ?? []), (pod, container) => (pod, container)), found =>
        {
            var (pod, container) = found;
            Assert.Equal((true, "RuntimeDefault", false), (pod.SecurityContext.RunAsNonRoot, pod.SecurityContext.SeccompProfile.Type, container.SecurityContext.AllowPrivilegeEscalation));
            Assert.Equal(["ALL"], container.SecurityContext.Capabilities.Drop);
            Assert.Equal((2, 2), (container.Resources.Requests.Count, container.Resources.Limits.Count));
        });
        var images = pods.SelectMany(pod => pod.Containers).Select(container => container.Image).Where(image => image.StartsWith("topk", StringComparison.Ordinal));
        Assert.Equal([$"topk:{Manifest.Version.Split('+')[0]}"], images.Distinct());
        var coordinators = manifests.Get<V1StatefulSet>("coordinator").Spec;
        Assert.Equal(("Parallel", true), (coordinators.PodManagementPolicy, manifests.Get<V1Service>(coordinators.ServiceName).Spec.PublishNotReadyAddresses));
    }

    [Theory]
    [InlineData("small")]
    [InlineData("production")]
    public async Task A_worker_fits_an_unlabelled_two_core_node_beside_a_coordinator(string overlay)
    {
        const decimal LeftByTheNodesOwnPods = 1.5m;
        var manifests = await Manifests.Render(sandbox, overlay);
        V1PodSpec worker = manifests.Get<V1Deployment>("worker").Spec.Template.Spec, coordinator = manifests.Get<V1StatefulSet>("coordinator").Spec.Template.Spec;

        Assert.InRange(new[] { worker, coordinator }.Sum(pod => pod.Containers.Single().Resources.Requests["cpu"].ToDecimal()), 0, LeftByTheNodesOwnPods);
        Assert.Null(worker.Affinity?.NodeAffinity.RequiredDuringSchedulingIgnoredDuringExecution);
    }

    [Fact]
    public async Task Each_validator_catches_its_kind_of_mistake()
    {
        var yaml = (await Manifests.Render(sandbox, "small")).Yaml;

        Assert.ThrowsAny<YamlException>(() => new Manifests(yaml.Replace("readinessProbe:", "readynessProbe:", StringComparison.Ordinal)).Objects);
        Assert.Contains("containerPort", (await new Manifests(yaml.Replace("containerPort: 2552", "containerPort: \"2552\"", StringComparison.Ordinal)).Validate(sandbox)).Expect(1).Error, StringComparison.Ordinal);
    }
}
