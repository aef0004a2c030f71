namespace TopK.Tests.Support;

/// <summary>One folder under two mounts, whose locks and shared memory do not see each other, as on two machines of a cluster.</summary>
internal sealed class SharedFolder : IAsyncDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("topk-shared-").FullName;

    public string Source => Path.Combine(root, "source");

    public string[] Mounts => [Path.Combine(root, "a"), Path.Combine(root, "b")];

    public static async Task<SharedFolder> Create()
    {
        Require(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess && OnPath("bindfs") is not null, "root and bindfs");
        var folder = new SharedFolder();
        Directory.CreateDirectory(folder.Source);
        foreach (var mount in folder.Mounts)
        {
            Directory.CreateDirectory(mount);
            var mounted = await Child.Run("bindfs", folder.Source, mount);
            Assert.SkipUnless(mounted.Code == 0, $"This machine allows no FUSE mount: {mounted.Error}");
        }

        return folder;
    }

    public string StoreOn(int machine) => Path.Combine(Mounts[machine], "topk.db");

    public async ValueTask DisposeAsync()
    {
        (await Child.Run(["umount", "--lazy", .. Mounts])).Expect(0);
        Directory.Delete(root, recursive: true);
    }
}
