using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace TopK.Coordinator.Storage.Sharing;

/// <summary>This machine's way to a folder. SQLite's locks and shared memory hold only among processes that have the same one.</summary>
/// <param name="Id">Differs between machines, and between two mounts on one.</param>
internal sealed record Mount(string Id, string FileSystem)
{
    private const string BootFile = "/proc/sys/kernel/random/boot_id", MountsFile = "/proc/self/mountinfo";

    /// <summary>These show one machine's new files to another only late, and lose parts of a file that is changed in place.</summary>
    public bool IsObjectStore => FileSystem
        is "fuse.s3fs" or "fuse.gcsfuse" or "fuse.rclone" or "fuse.goofys" or "fuse.geesefs" or "fuse.blobfuse" or "fuse.blobfuse2" or "fuse.mountpoint-s3";

    public static Mount Of(string folder)
    {
        if (!File.Exists(BootFile) || !File.Exists(MountsFile))
        {
            return new(Digest(Environment.MachineName), "unknown");
        }

        // A line is: id, parent, device, root, mount point, options, "-", type, source. A later mount hides an earlier one.
        var inside = WithoutLinks(folder) + '/';
        var fields = File.ReadLines(MountsFile).Select(line => line.Split(' '))
            .LastOrDefault(mount => inside.StartsWith(Regex.Unescape(mount[4]).TrimEnd('/') + '/', StringComparison.Ordinal));
        return new(Digest(File.ReadAllText(BootFile) + fields?[2]), fields is null ? "unknown" : TypeIn(fields));
    }

    /// <summary>Some FUSE drivers give their name only as the source.</summary>
    internal static string TypeIn(string[] fields)
    {
        var (type, source) = (fields[Array.IndexOf(fields, "-") + 1], fields[Array.IndexOf(fields, "-") + 2]);
        return type == "fuse" && !source.Contains('/', StringComparison.Ordinal) ? $"fuse.{source}" : type;
    }

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];

    private static string WithoutLinks(string folder)
    {
        var resolved = new byte[4096];
        var isResolved = RealPath(Encoding.UTF8.GetBytes(folder + '\0'), resolved) != 0;
        return isResolved ? Encoding.UTF8.GetString(resolved, 0, Array.IndexOf(resolved, (byte)0)) : folder;
    }

    [DllImport("libc", EntryPoint = "realpath")]
    private static extern nint RealPath(byte[] path, [Out] byte[] resolved);
}
