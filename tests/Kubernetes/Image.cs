using System.Text.Json.Nodes;

namespace TopK.Tests.Kubernetes;

/// <summary>A built image: its mounted files, and the user and environment of its configuration.</summary>
internal sealed record Image(string Root, string User, string[] Environment)
{
    // As the manifests ask: a read-only root, with /tmp to write in.
    private const string Mounts = """
        root=$0 && mount --bind "$root" "$root" && mount -o remount,bind,ro "$root" && mount -t tmpfs tmp "$root/tmp" &&
        mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev" &&
        mount --bind /etc/hosts "$root/etc/hosts" && mount --bind /mnt "$root/mnt" && exec "$@"
        """;

    public static Image Of(string root, string inspected)
    {
        var configuration = JsonNode.Parse(inspected)["OCIv1"]["config"];
        return new(root, (string)configuration[nameof(User)], [.. configuration["Env"].AsArray().Select(variable => (string)variable)]);
    }

    /// <summary>Runs a command of the image, from a mount namespace that has the pod's /etc/hosts and /mnt.</summary>
    public string[] Enter => ["sh", "-c", Mounts, Root, "chroot", $"--userspec={User}:{User}", Root, "env", "-C", "/tmp", "-u", "DOTNET_ROOT", .. Environment];
}
