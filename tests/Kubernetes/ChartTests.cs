using System.Text;
using k8s;
using k8s.Models;
using TopK.Hosting.Network;
using TopK.Reports;

namespace TopK.Tests.Kubernetes;

/// <summary>Renders the chart. What needs a cluster, such as keeping the secrets, is in scripts/check-kubernetes.sh.</summary>
public sealed class ChartTests : IDisposable
{
    private const string Release = "study", WithStudy = "--set-file study=study.yaml";

    private static readonly string Version = Manifest.Version.Split('+')[0];

    private readonly Sandbox sandbox = new();

    public ChartTests() => File.Copy(RepositoryPath("deploy/k8s/base/study.yaml"), sandbox.PathOf("study.yaml"));

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Its_lasting_pods_are_those_of_the_small_overlay()
    {
        Manifests chart = await Render(WithStudy), overlay = await Manifests.Render(sandbox, "small");

        Assert.Equal(5, chart.Pods.Count);
        Assert.Equal(Describe(overlay), Describe(chart).Replace($"{Release}-", "", StringComparison.Ordinal));
        Assert.Contains($"\nversion: {Version}\nappVersion: {Version}\n", File.ReadAllText(RepositoryPath("deploy/k8s/chart/Chart.yaml")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_value_reaches_its_place_and_passes_both_validators()
    {
        sandbox.Write("values.yaml", """
            imagePullSecrets: [{name: registry}]
            existingSecret: ours
            coordinators: {replicas: 3, nodeSelector: {pool: steady}}
            workers:
              threads: 7
              allowCode: true
              env: {SIZE: 1000000}
              resources: {limits: {memory: 9Gi}}
              tolerations: [{key: spot, operator: Exists}]
            database: {url: "postgres://u@db/topk", passwordSecret: {name: db}, ca: "-----BEGIN CERTIFICATE-----"}
            prometheus: {enabled: true, labels: {release: metrics}}
            keda: {enabled: true, maxWorkers: 1000000}
            """);

        var chart = await Render("--values values.yaml");

        Assert.Equal($"{chart.Objects.Count + 2} objects checked", (await chart.Validate(sandbox)).Expect(0).Out.Trim());
        Assert.Empty(chart.Objects.OfType<V1Secret>());
        var (coordinators, workers) = (chart.Objects.OfType<V1StatefulSet>().Single().Spec, chart.Objects.OfType<V1Deployment>().Single().Spec);
        var (coordinator, worker) = (coordinators.Template.Spec.Containers.Single(), workers.Template.Spec.Containers.Single());
        Assert.Equal((3, null, "steady"), (coordinators.Replicas, workers.Replicas, coordinators.Template.Spec.NodeSelector["pool"]));
        Assert.Equal(["--threads=7", "--allow-code"], worker.Args.TakeLast(2));
        Assert.Equal((3, "1000000"), (worker.Env[0].Value.Split(',').Length, worker.Env[1].Value));
        Assert.Equal(("9Gi", "spot"), (worker.Resources.Limits["memory"].ToString(), workers.Template.Spec.Tolerations.Single().Key));
        Assert.Equal(["ours/token", "db/password"], coordinator.Env.Select(variable => variable.ValueFrom?.SecretKeyRef).OfType<V1SecretKeySelector>().Select(key => $"{key.Name}/{key.Key}"));
        Assert.Equal(["postgres://u@db/topk", "/mnt/database-ca/database-ca.crt"], coordinator.Env.Select(variable => variable.Value).OfType<string>().Skip(1));
        Assert.All(chart.Pods, pod => Assert.Equal("registry", pod.ImagePullSecrets.Single().Name));
    }

    [Fact]
    public async Task A_studys_files_arrive_whole_under_their_names_and_its_code_is_allowed()
    {
        const string Text = "a,b\r\n{{ .Values.image }},\"é\t\"  \n\n";
        sandbox.Write("study.yaml", "code: models.py\n");
        sandbox.Write("text", Text);

        var chart = await Render($"{WithStudy} --set-file files.models.py=text --set-file files.data/v1.2.csv=text");

        var contents = chart.Get<V1ConfigMap>($"{Release}-study").BinaryData;
        var mounted = chart.Get<V1Job>($"{Release}-study-1").Spec.Template.Spec.Volumes[0].ConfigMap.Items;
        Assert.Equal([("data/v1.2.csv", Text), ("models.py", Text), ("study.yaml", "code: models.py\n")], mounted.Select(item => (item.Path, Encoding.UTF8.GetString(contents[item.Key]))));
        Assert.Contains("--allow-code", chart.Get<V1Deployment>($"{Release}-worker").Spec.Template.Spec.Containers.Single().Args);
    }

    [Fact]
    public async Task An_operators_values_reach_every_object_and_pod_that_they_are_for()
    {
        sandbox.Write("values.yaml", """
            stopWhenDone: true
            commonLabels: {team: ranking}
            commonAnnotations: {cost: shared}
            serviceAccount: {create: true}
            podSecurityContext: {runAsNonRoot: true}
            notify: {url: "https://chat.example/s3cr3t"}
            prometheus: {enabled: true, rules: {enabled: true}}
            workers:
              replicas: 5
              podAnnotations: {mesh: "off"}
              envFrom: [{secretRef: {name: keys}}]
              volumes: [{name: data, persistentVolumeClaim: {claimName: data}}]
              volumeMounts: [{name: data, mountPath: /data}]
            """);

        var chart = await Render($"{WithStudy} --values values.yaml");

        (await chart.Validate(sandbox)).Expect(0);
        var metadata = chart.Objects.Cast<IMetadata<V1ObjectMeta>>().Select(found => found.Metadata).Concat(chart.Templates.Select(template => template.Metadata));
        Assert.All(metadata, each => Assert.Equal(("ranking", "shared"), (each.Labels["team"], each.Annotations["cost"])));
        var (workers, study, check) = (chart.Get<V1Job>($"{Release}-worker-1").Spec, chart.Get<V1Job>($"{Release}-study-1").Spec, chart.Get<V1Job>($"{Release}-check").Spec);
        Assert.Equal((5, "off", Release), (workers.Parallelism, workers.Template.Metadata.Annotations["mesh"], workers.Template.Spec.ServiceAccountName));
        Assert.All([workers, study], job => Assert.Contains($"--tag={Release}-1", job.Template.Spec.Containers[0].Args));
        Assert.All([workers.Template.Spec, study.Template.Spec, check.Template.Spec], pod =>
        {
            Assert.Equal(("keys", "/data"), (pod.Containers[0].EnvFrom.Single().SecretRef.Name, pod.Containers[0].VolumeMounts[^1].MountPath));
            Assert.Null(pod.SecurityContext.RunAsUser);
        });
        Assert.Equal("https://chat.example/s3cr3t", chart.Data($"{Release}-notify")["url"]);
        Assert.DoesNotContain("s3cr3t", chart.Yaml, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("%YAML 1.2\n---\nCode: models.py\n")]
    [InlineData("code: [models.py\n")]
    public async Task Whether_workers_run_code_does_not_hang_on_the_studys_text(string text)
    {
        sandbox.Write("study.yaml", text);

        var chart = await Render($"{WithStudy} --set files.models.py=pass");

        Assert.Contains("--allow-code", chart.Get<V1Deployment>($"{Release}-worker").Spec.Template.Spec.Containers.Single().Args);
    }

    [Fact]
    public async Task Its_secrets_are_new_usable_hidden_from_workers_and_kept_with_the_results()
    {
        Manifests chart = await Render(WithStudy), other = await Render(WithStudy);
        var secrets = chart.Data($"{Release}-secrets");

        Assert.Equal(5, secrets.Values.Except(other.Data($"{Release}-secrets").Values).Count());
        Assert.Null(Record.Exception(() => new MutualTls(sandbox.Write("c", secrets["tls.crt"]), sandbox.Write("k", secrets["tls.key"]), sandbox.Write("a", secrets["ca.crt"]))));
        Assert.DoesNotMatch("token|password", KubernetesJson.Serialize(chart.Get<V1Deployment>($"{Release}-worker")));
        Assert.Equal("keep", chart.Objects.OfType<V1Secret>().Single().GetAnnotation("helm.sh/resource-policy"));
        Assert.DoesNotContain(chart.Objects, found => found is V1PersistentVolumeClaim or V1Namespace);
    }

    [Theory]
    [InlineData("--set coordinators.replicas=2", "coordinators.replicas")]
    [InlineData("--set worker.replicas=2", "worker")]
    [InlineData("--set workers.replicas=-1", "workers.replicas")]
    [InlineData("--set workers.resources.limits.memory=2", "limits.memory")]
    [InlineData("--set image=", "--set image=")]
    [InlineData("--set study=study.yaml", "--set-file study=")]
    [InlineData("--set database.url=mysql://db", "database.url")]
    [InlineData("--set database.url=postgres://u:s3cr3t@db/topk", "holds a password")]
    [InlineData("--set keda.enabled=true", "prometheus.enabled")]
    [InlineData("--set workers.resources.limits.memory=64Mi", "at least 256Mi")]
    [InlineData("--set notify.url=chat.example/s3cr3t", "notify.url")]
    [InlineData("--set stopWhenDone=true,keda.enabled=true,prometheus.enabled=true", "choose one")]
    [InlineData(WithStudy + " --set folder=project", "tar -cz")]
    [InlineData(WithStudy + " --set-file files.votes.csv=western", "votes.csv is not UTF-8")]
    [InlineData(WithStudy + " --set-file files.votes.csv=large", "over 300 KB")]
    public async Task A_wrong_value_is_refused_by_name(string values, string pattern)
    {
        File.WriteAllBytes(sandbox.PathOf("western"), Encoding.Latin1.GetBytes("é"));
        sandbox.Write("large", new('x', 300_000));

        var error = (await Template(values)).Expect(1).Error;

        Assert.Matches(pattern, error);
        Assert.DoesNotContain("s3cr3t", error, StringComparison.Ordinal);
    }

    /// <summary>The pods, with what they take from ConfigMaps and Secrets in place of those objects' names, and without their placement.</summary>
    private static string Describe(Manifests manifests)
    {
        var pods = manifests.Pods.Where(pod => pod.Containers[0].Name is not ("submit" or "submitted")).OrderBy(pod => pod.Containers[0].Name).ToList();
        foreach (var pod in pods)
        {
            pod.Affinity = null;
            pod.Volumes = [.. pod.Volumes.Select(volume => new V1Volume { Name = $"{volume.Name}: {string.Join(' ', FilesOf(volume, manifests).Order())}" })];
            foreach (var container in pod.Containers.Concat(pod.InitContainers ?? []))
            {
                (container.Env, container.EnvFrom, container.ImagePullPolicy) = ([.. VariablesOf(container, manifests).OrderBy(variable => variable.Name)], null, null);
            }
        }

        return string.Join('\n', pods.Select(pod => KubernetesYaml.Serialize(pod)));
    }

    private static IEnumerable<string> FilesOf(V1Volume volume, Manifests manifests) =>
        (volume.Secret?.Items ?? volume.ConfigMap?.Items)?.Select(item => item.Path)
        ?? ((volume.Secret?.SecretName ?? volume.ConfigMap?.Name) is { } source ? manifests.Data(source).Keys : []);

    private static IEnumerable<V1EnvVar> VariablesOf(V1Container container, Manifests manifests) =>
    [
        .. (container.EnvFrom ?? []).SelectMany(source => manifests.Data(source.ConfigMapRef.Name), (_, entry) => new V1EnvVar { Name = entry.Key, Value = entry.Value }),
        .. (container.Env ?? []).Select(variable => variable.ValueFrom switch
        {
            { ConfigMapKeyRef: { } map } => new() { Name = variable.Name, Value = manifests.Data(map.Name)[map.Key] },
            { SecretKeyRef: { } secret } => new() { Name = variable.Name, Value = $"the secret {secret.Key}" },
            _ => variable,
        }),
    ];

    private async Task<Manifests> Render(string values) => new((await Template(values)).Expect(0).Out);

    private Task<Outcome> Template(string values)
    {
        Require(OnPath("helm") is not null, "Helm");
        string[] command = ["helm", "template", Release, RepositoryPath("deploy/k8s/chart"), "--set", $"image=topk:{Version}", .. values.Split(' ')];
        return sandbox.Launch(command, [new("KUBECONFIG", sandbox.PathOf("none"))]).Finish();
    }
}
