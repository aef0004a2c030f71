using System.Text.RegularExpressions;
using k8s;
using k8s.Models;
using TopK.Cli.Commands;

namespace TopK.Tests.Kubernetes;

/// <summary>What is applied to a cluster: the chart, or an overlay from a copy of deploy/k8s with fresh secrets.</summary>
internal sealed class Manifests(string yaml)
{
    public string Yaml => yaml;

    /// <summary>Loaded strictly, so that an unknown field throws.</summary>
    public List<object> Objects => KubernetesYaml.LoadAllFromString(string.Join("\n---\n", yaml.Split("\n---\n").Where(text => !Regex.IsMatch(text, "keda.sh/|coreos.com/"))), strict: true);

    public List<V1PodTemplateSpec> Templates =>
    [
        .. Objects.OfType<V1StatefulSet>().Select(set => set.Spec.Template),
        .. Objects.OfType<V1Deployment>().Select(deployment => deployment.Spec.Template),
        .. Objects.OfType<V1Job>().Select(job => job.Spec.Template),
    ];

    public List<V1PodSpec> Pods => Templates.ConvertAll(template => template.Spec);

    /// <param name="edit">Changes a file's text, as an operator would before applying it.</param>
    public static async Task<Manifests> Render(Sandbox sandbox, string overlay, Func<string, string, string>? edit = null)
    {
        Copy(sandbox, edit);
        return await Build(sandbox, overlay);
    }

    public static void Copy(Sandbox sandbox, Func<string, string, string>? edit)
    {
        var source = RepositoryPath("deploy/k8s");
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories).Where(file => !file.Contains("base/secrets", StringComparison.Ordinal)).Select(file => Path.GetRelativePath(source, file)))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(sandbox.PathOf($"k8s/{file}")));
            var text = File.ReadAllText(Path.Combine(source, file));
            sandbox.Write($"k8s/{file}", edit?.Invoke(file, text) ?? text);
        }

        SecretsCommand.Write(sandbox.PathOf("k8s/base/secrets"));
    }

    public static async Task<Manifests> Build(Sandbox sandbox, string overlay)
    {
        Require(OnPath("kubectl") is not null, "kubectl");

        // With no configuration, kubectl has no cluster to ask for its version.
        return new((await sandbox.Launch(["kubectl", "kustomize", $"k8s/{overlay}"], [new("KUBECONFIG", sandbox.PathOf("none"))]).Finish()).Expect(0).Out);
    }

    /// <summary>Checks for wrong types and missing fields.</summary>
    public Task<Outcome> Validate(Sandbox sandbox)
    {
        Require(OnPath("node") is not null && Directory.Exists(RepositoryPath("tests/Kubernetes/node_modules")), "Node.js, and `npm ci` in tests/Kubernetes");
        return sandbox.Launch(["node", RepositoryPath("tests/Kubernetes/validate.js")], input: yaml).Finish();
    }

    public T Get<T>(string name) where T : IMetadata<V1ObjectMeta> => Objects.OfType<T>().Single(found => found.Metadata.Name == name);

    /// <summary>The entries of a ConfigMap or a Secret.</summary>
    public Dictionary<string, string> Data(string name) => Objects.OfType<V1ConfigMap>().FirstOrDefault(map => map.Metadata.Name == name)?.Data.ToDictionary()
        ?? Get<V1Secret>(name).Data.ToDictionary(entry => entry.Key, entry => System.Text.Encoding.UTF8.GetString(entry.Value));
}
