using System.Text.RegularExpressions;
using k8s.Models;

namespace TopK.Tests.Kubernetes;

internal sealed record Pod(string Name, string Host, V1PodTemplateSpec Template, Child Process);

/// <summary>
/// Does for a pod what Kubernetes would: gives it an address, its names, its volumes and its environment, and runs its
/// own command. Each pod is a network namespace, with a mount namespace for /etc/hosts and for its volumes under /mnt.
/// </summary>
internal sealed partial class Kubelet(Manifests manifests, TestNetwork network, Sandbox sandbox, Image? image, Func<string[], Dictionary<string, string>, Child> launch)
{
    private readonly Dictionary<string, string> names = new() { ["localhost"] = "127.0.0.1" };

    /// <summary>Rewrites the one hosts file in place, which every pod has mounted.</summary>
    public void Publish(string name, string address)
    {
        names[name] = address;
        using var hosts = File.OpenWrite(sandbox.PathOf("hosts"));
        hosts.Write(System.Text.Encoding.ASCII.GetBytes(string.Concat(names.Select(entry => $"{entry.Value,-16}{entry.Key}\n"))));
    }

    /// <param name="service">The headless service that gives the pod a name. Without it, others still find the pod's old address.</param>
    public async Task<Pod> Start(string name, V1PodTemplateSpec template, string? service = null)
    {
        var host = await network.AddHost();
        var container = template.Spec.InitContainers?.Single() ?? template.Spec.Containers.Single();
        Publish(name, network.Address(host));
        if (service is not null)
        {
            Publish($"{name}.{service}", network.Address(host));
        }

        var environment = Environment(container, name);
        var command = container.Command.Concat(container.Args).Select(word => Variable().Replace(word, match => environment[match.Groups[1].Value])).ToList();
        Assert.Equal("topk", command[0]);
        string[] topk = image is null ? Sandbox.Topk : [.. image.Enter, "topk"];
        const string Prepare = "hostname \"$0\" && mount --bind \"$1\" /etc/hosts && mount --bind \"$2\" /mnt && shift 2 && exec \"$@\"";
        string[] enter = [.. network.Enter(host), "unshare", "--uts", "sh", "-c", Prepare, name, sandbox.PathOf("hosts"), Volumes(template.Spec, container, host)];
        return new(name, host, template, launch([.. enter, .. topk, .. command.Skip(1)], environment));
    }

    public async Task<bool> Passes(Pod pod, Func<V1Container, V1Probe> probe)
    {
        var container = pod.Template.Spec.Containers.Single();
        var get = probe(container).HttpGet;
        var port = container.Ports.Single(port => port.Name == get.Port.Value).ContainerPort;
        Assert.False(pod.Process.HasExited, $"{pod.Name} ended:\n{pod.Process.Error}");
        return (await Get($"http://{network.Address(pod.Host)}:{port}{get.Path}")).Code == 0;
    }

    public Task<Outcome> Get(string url, params string[] options) => Child.Run([.. network.Enter("hub"), "curl", "--noproxy", "*", "-fsS", "-m", "20", .. options, url]);

    public async Task AwaitReady(Pod pod)
    {
        await Until(async () => pod.Process.HasExited || await Passes(pod, container => container.StartupProbe), () => $"{pod.Name} to start");
        Assert.False(pod.Process.HasExited, $"{pod.Name} ended: {pod.Process.Error}");
        await Until(() => Passes(pod, container => container.ReadinessProbe), () => $"{pod.Name} to be ready");
        Assert.True(await Passes(pod, container => container.LivenessProbe));
    }

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex Variable();

    private Dictionary<string, string> Environment(V1Container container, string name)
    {
        var environment = (container.EnvFrom ?? []).SelectMany(source => manifests.Data(source.ConfigMapRef.Name)).ToDictionary();
        foreach (var variable in container.Env)
        {
            environment[variable.Name] = variable.ValueFrom switch
            {
                null => variable.Value,
                { SecretKeyRef: { } secret } => manifests.Data(secret.Name)[secret.Key],
                { ConfigMapKeyRef: { } map } => manifests.Data(map.Name)[map.Key],
                { FieldRef.FieldPath: "metadata.name" } => name,
                _ => throw new NotSupportedException(variable.Name),
            };
        }

        // What the runtime makes of a container's memory limit. One core each, since all pods share this machine.
        environment["DOTNET_GCHeapHardLimit"] = (container.Resources.Limits["memory"].ToInt64() * 3 / 4).ToString("X", CultureInfo.InvariantCulture);
        environment["DOTNET_PROCESSOR_COUNT"] = "1";
        return environment;
    }

    private string Volumes(V1PodSpec pod, V1Container container, string host)
    {
        foreach (var mount in container.VolumeMounts.Where(mount => mount.MountPath != "/tmp"))
        {
            var (volume, folder) = (pod.Volumes.Single(volume => volume.Name == mount.Name), Path.Combine(host, Path.GetRelativePath("/mnt", mount.MountPath)));
            Directory.CreateDirectory(sandbox.PathOf(folder));
            foreach (var (file, text) in manifests.Data(volume.Secret?.SecretName ?? volume.ConfigMap.Name))
            {
                sandbox.Write(Path.Combine(folder, file), text);
            }
        }

        return sandbox.PathOf(host);
    }
}
